/** How is a file written whole or not at all? */
@Internal
@NullMarked
package org.sojourn.formats.output;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
