/** How are a user's own model and averages stored, as graphs that hold no code? */
@Internal
@NullMarked
package org.sojourn.formats.formula;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
