/** Does the point sampler beat the Markov chain samplers? */
@Internal
@NullMarked
package org.sojourn.bench.versus;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
