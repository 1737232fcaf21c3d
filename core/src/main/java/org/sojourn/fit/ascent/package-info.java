/** Which parameters make the data likeliest? */
@Internal
@NullMarked
package org.sojourn.fit.ascent;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
