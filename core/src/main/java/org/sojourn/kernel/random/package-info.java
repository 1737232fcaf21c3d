/** Where do random numbers come from? */
@Internal
@NullMarked
package org.sojourn.kernel.random;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
