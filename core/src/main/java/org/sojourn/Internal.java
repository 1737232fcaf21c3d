package org.sojourn;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Public only so that Sojourn's own packages can reach it. It may change in any release, as may
 * everything in a package that is marked so.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
public @interface Internal {}
