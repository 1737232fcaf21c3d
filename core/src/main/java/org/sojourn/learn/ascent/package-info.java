/** How does a fit climb the likelihood? */
@Internal
@NullMarked
package org.sojourn.learn.ascent;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
