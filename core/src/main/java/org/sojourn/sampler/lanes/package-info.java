/** How do sixteen walkers share the vector lanes? */
@Internal
@NullMarked
package org.sojourn.sampler.lanes;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
