/** What are a network and its data, as a fit sees them? */
@Internal
@NullMarked
package org.sojourn.fit;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
