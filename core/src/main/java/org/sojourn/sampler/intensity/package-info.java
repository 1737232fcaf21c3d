/** What are the built-in choices of the paper's g, and when does the next point come under one? */
@Internal
@NullMarked
package org.sojourn.sampler.intensity;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
