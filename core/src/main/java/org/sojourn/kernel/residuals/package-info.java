/** How does one pass over a regression's predictors give all their rates? */
@Internal
@NullMarked
package org.sojourn.kernel.residuals;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
