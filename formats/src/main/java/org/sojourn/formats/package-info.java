/** How does a program read a model file? */
@NullMarked
package org.sojourn.formats;

import org.jspecify.annotations.NullMarked;
