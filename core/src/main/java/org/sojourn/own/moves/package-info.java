/** Which states keep a model's equalities, and which moves lead from one of them to another? */
@Internal
@NullMarked
package org.sojourn.own.moves;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
