/** How does a chain start and move on a log probability that a user wrote? */
@Internal
@NullMarked
package org.sojourn.density.own;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
