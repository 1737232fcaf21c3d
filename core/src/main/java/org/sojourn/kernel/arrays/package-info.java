/** How are plain arrays laid out, added and compared? */
@Internal
@NullMarked
package org.sojourn.kernel.arrays;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
