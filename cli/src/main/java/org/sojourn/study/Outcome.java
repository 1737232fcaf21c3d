package org.sojourn.study;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sojourn.run.Result;
import org.sojourn.stats.Estimate;

/**
 * What one run found: the content of its file.
 *
 * @param study a digest of the settings that it ran under
 * @param refusal why the sampler would not finish, if it would not
 */
record Outcome(
    String study,
    long steps,
    @Nullable Double ess,
    @JsonProperty("ess_min") double essMin,
    @JsonProperty("ess_energy") @Nullable Double essEnergy,
    @JsonProperty("cpu_seconds") double cpuSeconds,
    double[] means,
    double[] variances,
    @Nullable String refusal) {
  static Outcome of(String study, Result result) {
    return new Outcome(
        study,
        result.steps(),
        result.uncheckedEss(),
        result.essMin(),
        result.energy().ess(),
        result.cpuSeconds(),
        result.estimates().stream().mapToDouble(Estimate::mean).toArray(),
        result.estimates().stream().mapToDouble(Estimate::variance).toArray(),
        null);
  }

  static Outcome refused(String study, String reason) {
    return new Outcome(study, 0, null, 0, null, 0, new double[0], new double[0], reason);
  }

  /** The worst of the multivariate, worst-component and energy ESS. */
  double worstEss() {
    return Math.min(
        essMin,
        Math.min(
            Objects.requireNonNullElse(ess, essMin),
            Objects.requireNonNullElse(essEnergy, essMin)));
  }
}
