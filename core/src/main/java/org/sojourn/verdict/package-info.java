/** What was found, can it be trusted, and may the run stop? */
@Internal
@NullMarked
package org.sojourn.verdict;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
