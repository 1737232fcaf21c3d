/** How are all the visits of a sweep over small counts prepared at once? */
@Internal
@NullMarked
package org.sojourn.kernel.slots;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
