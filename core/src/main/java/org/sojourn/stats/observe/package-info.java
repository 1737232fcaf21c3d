/** What are the magnetisation, the specific heat and their like, and how well are they known? */
@Internal
@NullMarked
package org.sojourn.stats.observe;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
