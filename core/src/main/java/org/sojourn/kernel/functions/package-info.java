/** How are exp and log worked out over whole rows of doubles? */
@Internal
@NullMarked
package org.sojourn.kernel.functions;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
