/** How do whole clusters of aligned variables change at once? */
@Internal
@NullMarked
package org.sojourn.sampler.cluster;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
