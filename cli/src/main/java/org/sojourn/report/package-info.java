/** How do results look, as text, plots and HTML pages? */
@Internal
@NullMarked
package org.sojourn.report;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
