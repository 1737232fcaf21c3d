/** Which model does a file hold? */
@Internal
@NullMarked
package org.sojourn.formats.model;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
