/** Which observations does a file hold? */
@Internal
@NullMarked
package org.sojourn.formats.data;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
