/** How do replicas trade temperatures, and what does that show of Z? */
@Internal
@NullMarked
package org.sojourn.ladder;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
