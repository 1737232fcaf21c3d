/** What work does each benchmark do? */
@Internal
@NullMarked
package org.sojourn.bench;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
