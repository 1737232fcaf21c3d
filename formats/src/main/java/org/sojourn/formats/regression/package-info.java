/** What does a table, or a file of z-scores, give a regression? */
@Internal
@NullMarked
package org.sojourn.formats.regression;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
