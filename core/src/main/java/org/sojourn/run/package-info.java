/**
 * How do chains, seeds, the choice of sampler, stopping, the verdict and checkpoints fit together?
 */
@NullMarked
package org.sojourn.run;

import org.jspecify.annotations.NullMarked;
