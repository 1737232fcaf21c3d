/** How does one walker visit every variable in turn? */
@Internal
@NullMarked
package org.sojourn.sampler.sweep;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
