/** What must a set of walkers that sweep together offer? */
@Internal
@NullMarked
package org.sojourn.sampler.walkers;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
