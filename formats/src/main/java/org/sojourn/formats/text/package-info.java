/** How do a file's bytes become rows of fields, for every reader? */
@Internal
@NullMarked
package org.sojourn.formats.text;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
