/** Which commands does ./bench have? */
@Internal
@NullMarked
package org.sojourn.bench.command;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
