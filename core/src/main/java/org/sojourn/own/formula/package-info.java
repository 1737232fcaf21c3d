/** What does a traced formula compute, and what can be proved of it within some bounds? */
@Internal
@NullMarked
package org.sojourn.own.formula;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
