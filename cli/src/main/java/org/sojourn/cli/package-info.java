/** Internal. The commands. */
@NullMarked
package org.sojourn.cli;

import org.jspecify.annotations.NullMarked;
