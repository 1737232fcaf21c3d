/** Internal. How are a column update, a prefix selection and a queue done fast? */
@NullMarked
package org.sojourn.kernel;

import org.jspecify.annotations.NullMarked;
