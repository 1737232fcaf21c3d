/** Where does a fit begin? */
@Internal
@NullMarked
package org.sojourn.learn.start;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
