/** What is sampled, and how do its rates change when one count does? */
@NullMarked
package org.sojourn.target;

import org.jspecify.annotations.NullMarked;
