/** How does a user say what to sample? */
@NullMarked
package org.sojourn.target;

import org.jspecify.annotations.NullMarked;
