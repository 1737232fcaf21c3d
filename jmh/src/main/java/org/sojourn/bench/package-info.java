/** Benchmarks, their baselines and the performance gate. None of it ships. */
@NullMarked
package org.sojourn.bench;

import org.jspecify.annotations.NullMarked;
