/** Sojourn samples discrete distributions. Start at {@link org.sojourn.run.Sojourn}. */
@NullMarked
package org.sojourn;

import org.jspecify.annotations.NullMarked;
