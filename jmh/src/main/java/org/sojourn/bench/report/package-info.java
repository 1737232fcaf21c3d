/** What does a run of the benchmarks print and leave behind? */
@Internal
@NullMarked
package org.sojourn.bench.report;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
