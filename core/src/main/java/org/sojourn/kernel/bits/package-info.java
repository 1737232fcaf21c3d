/** How do words of sixty-four walkers toss their coins and add up? */
@Internal
@NullMarked
package org.sojourn.kernel.bits;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
