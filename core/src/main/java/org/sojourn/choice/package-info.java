/** Which engine should auto take? */
@Internal
@NullMarked
package org.sojourn.choice;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
