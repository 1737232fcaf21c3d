package org.sojourn.exact;

/**
 * What elimination may use.
 *
 * @param work in rough nanoseconds
 * @param mayCondition whether it may run once for each value of a few variables, to save memory
 */
public record Budget(double bytes, double work, boolean mayCondition) {}
