/** How do sixteen walkers take the same step with no branch? */
@Internal
@NullMarked
package org.sojourn.kernel.lanes;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
