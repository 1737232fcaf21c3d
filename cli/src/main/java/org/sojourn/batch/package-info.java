/** How do many separate runs share a folder, threads, shards and a cluster? */
@Internal
@NullMarked
package org.sojourn.batch;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
