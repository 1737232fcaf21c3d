/** What did the path show? */
@NullMarked
package org.sojourn.stats;

import org.jspecify.annotations.NullMarked;
