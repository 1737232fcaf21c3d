/** How do a regression's ratios change when a predictor comes or goes? */
@Internal
@NullMarked
package org.sojourn.density.regression;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
