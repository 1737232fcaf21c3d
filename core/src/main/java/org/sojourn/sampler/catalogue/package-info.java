/** Which loop runs a given sampler on a given target? */
@Internal
@NullMarked
package org.sojourn.sampler.catalogue;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
