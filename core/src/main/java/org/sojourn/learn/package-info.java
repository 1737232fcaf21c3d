/** Which weights explain the data, and what do they say about the cells that are missing? */
@NullMarked
package org.sojourn.learn;

import org.jspecify.annotations.NullMarked;
