/** What is the state of a model whose terms may hold any number of variables? */
@Internal
@NullMarked
package org.sojourn.density.polynomial;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
