package org.sojourn.learn;

import java.util.List;
import org.sojourn.Finding;
import org.sojourn.Internal;

/**
 * A fitted network. Only Sojourn makes these, and later releases may add components.
 *
 * @param converged whether the gain that remains and its Monte Carlo error both stayed below the
 *     tolerance
 * @param tolerance the log likelihood per row that the fit may fall short by
 * @param dataMoments E[yᵢyⱼ] for j ≤ i with the data clamped; an extra last row holds the means
 * @param modelMoments the same for the free network, at the last step
 * @param weightErrors each weight's standard error, or NaN where the data give none
 * @param biasErrors the same for each bias
 * @param findings its warnings and its notes
 * @param spinFieldErrors for the binary family, the standard error of each unit's field as a spin,
 *     bᵢ/2 + ΣWᵢⱼ/4
 * @param distance ε: how far the network's moments lie from the data's, in units of the data's own
 *     sampling error; NaN for a fit that summed over all states
 */
public record Fit(
    Network network,
    boolean converged,
    double tolerance,
    List<Step> steps,
    double[][] dataMoments,
    double[][] modelMoments,
    double[][] weightErrors,
    double[] biasErrors,
    List<Finding> findings,
    double[] spinFieldErrors,
    double distance) {
  @Internal
  public Fit {}

  /** Why the network should not be trusted, such as what it fails to reproduce. */
  public List<String> warnings() {
    return Finding.texts(findings, true);
  }

  /** What else a reader should know. */
  public List<String> notes() {
    return Finding.texts(findings, false);
  }

  /**
   * One point of the learning curve, in nats per row.
   *
   * @param gain the estimated rise in penalised log likelihood since the start
   * @param remaining the estimated rise still to be had
   * @param noise what the gradient's Monte Carlo error would cost in one full step
   */
  public record Step(int number, long sweeps, double gain, double remaining, double noise) {
    @Internal
    public Step {}
  }
}
