package org.sojourn.exact;

import org.sojourn.Deadline;

/**
 * What elimination may use.
 *
 * @param work in rough nanoseconds
 * @param mayCondition whether it may run once for each value of a few variables, to save memory
 * @param deadline ends the search for an order
 */
public record Budget(double bytes, double work, boolean mayCondition, Deadline deadline) {}
