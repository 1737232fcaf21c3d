/** When does a point arrive or leave, one jump at a time? */
@Internal
@NullMarked
package org.sojourn.sampler.jump;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
