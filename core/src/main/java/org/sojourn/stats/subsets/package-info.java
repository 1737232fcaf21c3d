/** What does a chain over subsets of predictors show? */
@Internal
@NullMarked
package org.sojourn.stats.subsets;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
