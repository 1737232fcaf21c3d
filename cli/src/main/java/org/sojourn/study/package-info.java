/** Internal. The paper's experiment: its design, its folder, its scheduling and its report. */
@NullMarked
package org.sojourn.study;

import org.jspecify.annotations.NullMarked;
