/** How do sixteen walkers visit every site together? */
@Internal
@NullMarked
package org.sojourn.sampler.walkers;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
