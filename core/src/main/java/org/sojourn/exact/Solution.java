package org.sojourn.exact;

/**
 * What elimination computed.
 *
 * @param means each component's probability of being 1
 * @param energy the mean of −log f
 * @param best the counts where f is highest
 */
public record Solution(double logZ, double[] means, double energy, int[] best) {}
