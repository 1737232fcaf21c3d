/** What are the commands and their flags? */
@Internal
@NullMarked
package org.sojourn.cli;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
