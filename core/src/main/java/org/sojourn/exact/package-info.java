/** What can be summed rather than sampled? */
@Internal
@NullMarked
package org.sojourn.exact;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
