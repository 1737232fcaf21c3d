/** Is a fitted network right, and how well is it known? */
@Internal
@NullMarked
package org.sojourn.learn.check;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
