/** What did sixteen walkers show, measured across the lanes? */
@Internal
@NullMarked
package org.sojourn.stats.lanes;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
