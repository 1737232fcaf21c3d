/**
 * What does a user run? This package is loaded into every build that is timed, however old, so its
 * jobs call only what every release has.
 */
@Internal
@NullMarked
package org.sojourn.bench.jobs;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
