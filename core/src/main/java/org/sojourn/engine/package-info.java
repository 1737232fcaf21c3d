/** How is one kind of run started, costed, moved and saved? */
@Internal
@NullMarked
package org.sojourn.engine;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
