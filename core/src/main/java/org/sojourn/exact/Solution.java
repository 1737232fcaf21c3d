package org.sojourn.exact;

/**
 * What elimination computed.
 *
 * @param means each component's probability of being 1
 * @param energy the mean of −log f
 * @param best the counts where f is highest
 * @param pool the independent draws that all others are picked from, or 0 if each is fresh
 */
public record Solution(double logZ, double[] means, double energy, int[] best, int pool) {}
