/** When does a point arrive or leave? */
@NullMarked
package org.sojourn.sampler;

import org.jspecify.annotations.NullMarked;
