/** Which benchmarks can JMH run? */
@Internal
@NullMarked
package org.sojourn.bench.suite;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
