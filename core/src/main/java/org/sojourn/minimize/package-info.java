/** What does a user call to find the lowest energy? */
@NullMarked
package org.sojourn.minimize;

import org.jspecify.annotations.NullMarked;
