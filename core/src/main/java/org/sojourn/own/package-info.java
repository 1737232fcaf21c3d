/** What does a sampler need from a log probability that a user wrote? */
@Internal
@NullMarked
package org.sojourn.own;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
