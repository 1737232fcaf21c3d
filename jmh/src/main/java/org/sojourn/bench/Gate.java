package org.sojourn.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds measurements to their limits. A suspect is measured again, with its baseline, before it
 * fails.
 */
record Gate(Thresholds everywhere, Thresholds local, boolean hasVectors) {
  private static final int RETRIES = 3;
  private static final int FEWEST_SAMPLES = 20;
  private static final double NOTABLE_GROWTH = 0.03;

  /** What is still wrong after the retries. */
  List<String> failures(
      List<Case> cases,
      Map<String, Measurement> measured,
      Function<List<Case>, Map<String, Measurement>> again) {
    List<String> failures = new ArrayList<>();
    for (Case benchmark : cases) {
      List<String> problems = problems(benchmark, measured);
      for (int retry = 0; retry < RETRIES && !problems.isEmpty(); retry++) {

        problems =
            problems(benchmark, again.apply(List.of(Matrix.baselineOf(benchmark), benchmark)));
      }
      failures.addAll(problems);
      if (failures.size() >= 3) {
        // Enough to fail on; confirming every suspect of a broad regression would take too long.
        cases
            .subList(cases.indexOf(benchmark) + 1, cases.size())
            .forEach(
                rest ->
                    problems(rest, measured)
                        .forEach(problem -> failures.add(problem + " (measured once)")));
        break;
      }
    }
    return failures;
  }

  private List<String> problems(Case benchmark, Map<String, Measurement> measured) {
    Measurement measurement = measured.get(benchmark.name());
    Measurement baseline = measured.get(Matrix.baselineOf(benchmark).name());
    if (measurement == null || (baseline == null && benchmark.sampler() != null)) {
      return List.of(
          benchmark.name()
              + ": "
              + (measurement == null ? "the benchmark" : "its baseline")
              + " is missing");
    }
    Profile profile = measurement.profile();
    if (profile.samples() < FEWEST_SAMPLES) {
      return List.of(
          benchmark.name() + ": the recording is empty, with " + profile.samples() + " samples");
    }
    if (benchmark.sampler() == null) {
      return List.of();
    }
    if (!local.limits().isEmpty() && local.find(benchmark, "ratio") == null) {
      return List.of(benchmark.name() + ": it has no limit; calibrate again");
    }
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("bytes per jump", measurement.bytesPerJump());
    figures.put("deoptimisations", (double) profile.deoptimisations());
    if (hasVectors && benchmark.needsVectors()) {
      figures.put(
          "scalar share",
          profile.shares().keySet().stream()
              .filter(method -> method.startsWith("ScalarKernel."))
              .mapToDouble(profile::share)
              .sum());
    }
    figures.put("ratio", measurement.nanos() / requireNonNull(baseline).nanos());
    profile.shares().forEach((method, share) -> figures.put("share " + method, share));
    List<String> broken = new ArrayList<>();
    figures.forEach(
        (what, figure) -> {
          Thresholds.Limit limit = limitOf(benchmark, what);
          if (limit != null && !(figure <= limit.most())) {
            broken.add(
                String.format(
                    Locale.ROOT,
                    "%s is %.3g, over the limit of %.3g",
                    what.equals("ratio") ? "time over " + baseline.benchmark().name() : what,
                    figure,
                    limit.most()));
          }
        });
    return broken.isEmpty()
        ? List.of()
        : List.of(
            benchmark.name() + ": " + String.join("; ", broken) + ". " + grown(benchmark, profile));
  }

  private Thresholds.@Nullable Limit limitOf(Case benchmark, String what) {
    return Stream.of(
            local.find(benchmark, what),
            everywhere.find(benchmark, what),
            what.startsWith("share ") ? local.find(benchmark, "share") : null)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private String grown(Case benchmark, Profile profile) {
    StringJoiner grown =
        new StringJoiner(", ", local.limits().isEmpty() ? "Hottest: " : "Shares that grew: ", "")
            .setEmptyValue("No method's share grew.");
    for (String method : profile.hottest(5)) {
      Thresholds.Limit limit = limitOf(benchmark, "share " + method);
      double usual = limit == null ? 0 : limit.usual();
      if (profile.share(method) > usual + NOTABLE_GROWTH) {
        grown.add(
            String.format(
                Locale.ROOT,
                "%s %.0f%% (usually %.0f%%)",
                method,
                100 * profile.share(method),
                100 * usual));
      }
    }
    return grown.toString();
  }
}
