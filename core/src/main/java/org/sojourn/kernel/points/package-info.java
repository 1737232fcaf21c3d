/** Where do points wait until they leave? */
@Internal
@NullMarked
package org.sojourn.kernel.points;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
