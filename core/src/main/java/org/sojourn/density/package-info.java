/** What is a state, and how do its rates change? */
@Internal
@NullMarked
package org.sojourn.density;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
