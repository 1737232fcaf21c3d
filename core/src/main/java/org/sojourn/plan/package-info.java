/** What did the user ask for, with every default settled? */
@Internal
@NullMarked
package org.sojourn.plan;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
