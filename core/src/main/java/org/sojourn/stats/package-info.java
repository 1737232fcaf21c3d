/** What did the path show, and can it be trusted? */
@NullMarked
package org.sojourn.stats;

import org.jspecify.annotations.NullMarked;
