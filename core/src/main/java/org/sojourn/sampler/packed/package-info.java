/** How do sixty-four walkers share one word? */
@Internal
@NullMarked
package org.sojourn.sampler.packed;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
