/** Which kinds of run are there? */
@Internal
@NullMarked
package org.sojourn.engine.kinds;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
