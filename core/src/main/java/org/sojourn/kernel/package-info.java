/** How are a column pass, a selection, a queue and a lane of random numbers done fast? */
@Internal
@NullMarked
package org.sojourn.kernel;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
