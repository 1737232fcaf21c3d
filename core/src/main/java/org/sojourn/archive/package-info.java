/** How is the state of a chain saved and restored? */
@Internal
@NullMarked
package org.sojourn.archive;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
