/** How sure is a fit, and does it reproduce the data? */
@Internal
@NullMarked
package org.sojourn.fit.check;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
