/** How do the rates of Poisson counts, of counts under capacities and of a user's own f change? */
@Internal
@NullMarked
package org.sojourn.density.counts;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
