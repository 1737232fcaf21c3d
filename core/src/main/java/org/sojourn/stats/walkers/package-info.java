/** What did many walkers show, together and one by one? */
@Internal
@NullMarked
package org.sojourn.stats.walkers;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
