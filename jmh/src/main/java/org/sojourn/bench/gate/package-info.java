/** Has a change slowed a loop, or made it allocate? */
@Internal
@NullMarked
package org.sojourn.bench.gate;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
