/** Internal. Text, plots and HTML pages. */
@NullMarked
package org.sojourn.report;

import org.jspecify.annotations.NullMarked;
