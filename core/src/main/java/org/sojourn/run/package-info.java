/**
 * How do chains, threads, seeds, stopping and checkpoints fit together? The front door of the API.
 */
@NullMarked
package org.sojourn.run;

import org.jspecify.annotations.NullMarked;
