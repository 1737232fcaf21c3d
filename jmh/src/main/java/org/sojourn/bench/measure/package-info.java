/** How long does a case take, and where does the time go? */
@Internal
@NullMarked
package org.sojourn.bench.measure;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
