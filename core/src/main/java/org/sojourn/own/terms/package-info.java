/** How are the terms of a formula brought up to date when a few variables change? */
@Internal
@NullMarked
package org.sojourn.own.terms;

import org.jspecify.annotations.NullMarked;
import org.sojourn.Internal;
