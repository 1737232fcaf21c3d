/** How do the observables change with the temperature and the size? */
@Internal
@NullMarked
package org.sojourn.curve;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
