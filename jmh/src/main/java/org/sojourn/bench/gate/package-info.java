/** Has a change made a case slower, or made it allocate or mix worse? */
@Internal
@NullMarked
package org.sojourn.bench.gate;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
