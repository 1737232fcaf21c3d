/** How is a state of low energy found? */
@Internal
@NullMarked
package org.sojourn.anneal;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
