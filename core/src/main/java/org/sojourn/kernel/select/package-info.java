/** How is a component picked in proportion to its rate? */
@Internal
@NullMarked
package org.sojourn.kernel.select;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
