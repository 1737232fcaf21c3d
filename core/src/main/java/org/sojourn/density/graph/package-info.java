/** How do the rates of a product of tables change, and which states do its zeros allow? */
@Internal
@NullMarked
package org.sojourn.density.graph;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
