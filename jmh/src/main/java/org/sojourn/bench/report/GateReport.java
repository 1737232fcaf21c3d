package org.sojourn.bench.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.sojourn.bench.gate.Comparison;
import org.sojourn.bench.gate.Ruling;
import org.sojourn.bench.gate.Ruling.Verdict;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Profile;
import org.sojourn.report.Page;
import org.sojourn.report.Text;

/**
 * What the gate found, in words and tables.
 *
 * @param against says what the working tree was compared with
 * @param skipped the names of the cases that were not run, since several had failed
 */
public record GateReport(String against, List<Ruling> rulings, List<String> skipped) {
  private static final int METHODS = 10;

  public Verdict verdict() {
    return rulings.stream().map(Ruling::verdict).max(Comparator.naturalOrder()).orElseThrow();
  }

  private String names(Verdict verdict) {
    return String.join(
        ", ",
        rulings.stream()
            .filter(ruling -> ruling.verdict() == verdict)
            .map(ruling -> ruling.benchmark().name())
            .toList());
  }

  public String headline() {
    return switch (verdict()) {
      case PASSED -> "The performance gate passed.";
      case UNCHECKED -> "The performance gate found no fault, but left some times unchecked.";
      case UNDECIDED -> "The performance gate is undecided.";
      case FAILED -> "The performance gate failed.";
    };
  }

  /** All that a reader must know beside the headline. */
  public List<String> reasons() {
    List<String> reasons = new ArrayList<>();
    rulings.stream()
        .filter(ruling -> ruling.verdict() == Verdict.FAILED)
        .forEach(
            ruling ->
                reasons.add(
                    "FAILED "
                        + ruling.benchmark().name()
                        + ": "
                        + String.join(" ", ruling.findings())));
    if (!names(Verdict.UNDECIDED).isEmpty()) {
      reasons.add(
          "UNDECIDED "
              + names(Verdict.UNDECIDED)
              + ": slower than the margin, but not surely so. Run ./bench compare on a quiet"
              + " machine.");
    }
    if (!names(Verdict.UNCHECKED).isEmpty()) {
      reasons.add(
          "UNCHECKED "
              + names(Verdict.UNCHECKED)
              + ": no baseline could run these, so only their recorded limits were checked.");
    }
    if (!skipped.isEmpty()) {
      reasons.add("NOT RUN, since several cases had failed: " + String.join(", ", skipped) + ".");
    }
    return reasons;
  }

  private static String word(Ruling ruling) {
    String word = ruling.verdict().name();
    return (ruling.verdict() == Verdict.PASSED ? word.toLowerCase(Locale.ROOT) : word)
        + (ruling.isThroughApi() ? ", as a whole run" : "");
  }

  private static String change(Ruling ruling, boolean total) {
    Comparison pairs = ruling.comparison();
    return !ruling.isCompared()
        ? "-"
        : Text.format(
            "%+.1f%%",
            100
                * ((total ? pairs.total(Interval.USUAL) : pairs.median(Interval.USUAL)).mean()
                    - 1));
  }

  /** A case's line, as soon as it has been judged. */
  public static String line(Ruling ruling) {
    return Text.format(
        "%-33s %9s  total %7s  median %7s  %2d pairs  %s",
        ruling.benchmark().name(),
        ruling.own().isEmpty() ? "-" : new Figures(ruling.own(), null).time(),
        change(ruling, true),
        change(ruling, false),
        ruling.comparison().pairs().size(),
        word(ruling));
  }

  public List<List<String>> table() {
    return Stream.concat(
            Stream.of(List.of("case", "total CPU time", "median turn", "pairs", "verdict")),
            rulings.stream()
                .map(
                    ruling ->
                        List.of(
                            ruling.benchmark().name(),
                            change(ruling, true),
                            change(ruling, false),
                            "" + ruling.comparison().pairs().size(),
                            word(ruling))))
        .toList();
  }

  public List<Figures> figures() {
    return rulings.stream()
        .filter(ruling -> !ruling.own().isEmpty())
        .map(ruling -> new Figures(ruling.own(), ruling.mixing()))
        .toList();
  }

  /** Each hot method's own time for a jump, a visit or a job, with 95% intervals. */
  public static List<List<String>> methods(Comparison comparison) {
    return Stream.concat(
            Stream.of(List.of("method", "working tree", "baseline", "change", "")),
            comparison.methods(METHODS).stream()
                .map(
                    method ->
                        List.of(
                            method.name(),
                            Comparison.time(method.ours()),
                            Comparison.time(method.theirs()),
                            Comparison.time(method.change()),
                            !method.sure() ? "" : method.change().mean() > 0 ? "grew" : "shrank")))
        .toList();
  }

  void addTo(Page page) {
    page.heading("The gate")
        .verdict(verdict() == Verdict.PASSED, headline(), reasons())
        .paragraph(against)
        .table(table())
        .table(Figures.table(figures()))
        .heading("Flame graphs")
        .paragraph(
            "Widths are shares of the working tree's time. Orange surely grew since the baseline,"
                + " and blue surely shrank. Grey is within the noise, or had too few pairs to"
                + " tell.");
    rulings.stream()
        .sorted(Comparator.comparing(Ruling::verdict).reversed())
        .filter(ruling -> Profile.pooled(ruling.own()).samples() > 0)
        .forEach(
            ruling -> {
              page.paragraph(ruling.benchmark().name());
              if (ruling.verdict() != Verdict.PASSED && ruling.isCompared()) {
                page.table(methods(ruling.profiled()));
              }
              page.svg(
                  FlameGraph.of(
                      ruling.isCompared() ? ruling.profiled().ours() : ruling.own(),
                      ruling.profiled()));
            });
  }
}
