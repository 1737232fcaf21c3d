/** How does a user give the values of some variables, as evidence or as a start? */
@Internal
@NullMarked
package org.sojourn.formats.state;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
