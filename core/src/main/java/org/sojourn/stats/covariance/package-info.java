/** How do the components vary together along a path? */
@Internal
@NullMarked
package org.sojourn.stats.covariance;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
