/** How do the rates of a pairwise model change, dense or sparse? */
@Internal
@NullMarked
package org.sojourn.density.quadratic;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
