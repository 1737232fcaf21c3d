/** Which samplers are there, and what does each promise? */
@NullMarked
package org.sojourn.sampler;

import org.jspecify.annotations.NullMarked;
