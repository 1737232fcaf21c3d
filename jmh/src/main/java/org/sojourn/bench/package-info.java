/** How fast are the loops, and has a change slowed them? */
@Internal
@NullMarked
package org.sojourn.bench;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
