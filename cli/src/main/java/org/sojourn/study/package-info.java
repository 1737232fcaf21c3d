/** How is the paper's experiment run and gathered? */
@Internal
@NullMarked
package org.sojourn.study;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
