package org.sojourn.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.learn.Fit;
import org.sojourn.learn.Likelihood;
import org.sojourn.learn.Network;
import org.sojourn.learn.Population;

/** The page for a fit: its weights, its moments against the data's, and its learning curve. */
public final class FitReport {
  private static final int SHOWN_WEIGHTS = 5050;

  private FitReport() {}

  /** Whether the fit converged, in one sentence. Its warnings say more if it did not. */
  public static String verdict(Fit fit) {
    if (!fit.converged()) {
      return "The fit did not converge.";
    }
    return Double.isNaN(fit.distance())
        ? Text.format(
            "Converged in %d steps, to within about %.2g nats per row.",
            fit.steps().size(), fit.tolerance())
        : Text.format(
            "Converged in %d steps. The network's moments lie %.2f sampling errors from the data's"
                + " (epsilon); a second recording would lie at 1.",
            fit.steps().size(), fit.distance());
  }

  public static String describe(Likelihood likelihood) {
    return Text.format(
        "The log likelihood is %s nats per row%s.%s",
        Text.withError(likelihood.perRow(), likelihood.error()),
        likelihood.error() == 0 ? ", summed over all states" : "",
        likelihood.warnings().isEmpty()
            ? ""
            : " Its log Z is in doubt: " + Text.printable(likelihood.warnings().get(0)));
  }

  /** The weights, surest first. */
  private static List<List<String>> edges(Fit fit) {
    Network network = fit.network();
    int size = network.labels().size();
    ToDoubleFunction<Integer> weight = k -> network.weights()[k / size][k % size];
    ToDoubleFunction<Integer> error = k -> fit.weightErrors()[k / size][k % size];
    return Stream.concat(
            Stream.of(List.of("from", "to", "weight", "std. error")),
            IntStream.range(0, size * size)
                .boxed()
                .filter(k -> k / size <= k % size && weight.applyAsDouble(k) != 0)
                .sorted(
                    Comparator.comparingDouble(
                        k -> -Math.abs(weight.applyAsDouble(k)) / error.applyAsDouble(k)))
                .limit(SHOWN_WEIGHTS)
                .map(
                    k ->
                        List.of(
                            network.labels().get(k / size),
                            network.labels().get(k % size),
                            Text.figure(weight.applyAsDouble(k)),
                            Text.figure(error.applyAsDouble(k)))))
        .toList();
  }

  public static void write(
      Path file, String data, Fit fit, Likelihood likelihood, @Nullable Population population) {
    Network network = fit.network();
    List<List<String>> units = new ArrayList<>(List.of(List.of("unit", "bias", "std. error")));
    IntStream.range(0, network.labels().size())
        .forEach(
            u ->
                units.add(
                    List.of(
                        network.labels().get(u),
                        Text.figure(network.biases()[u]),
                        Text.figure(fit.biasErrors()[u]))));
    Panel gain =
        new Panel("Learning curve", "step", "gain in nats per row")
            .add("", 0, Panel.Style.MARKED_LINE, curve(fit, Fit.Step::gain));
    Panel stopping =
        new Panel("Stopping rule", "step", false, "nats per row", true)
            .add("gain remaining", 1, Panel.Style.MARKED_LINE, curve(fit, Fit.Step::remaining))
            .add("Monte Carlo error", 2, Panel.Style.MARKED_LINE, curve(fit, Fit.Step::noise))
            .add("tolerance", 5, Panel.Style.LINE, curve(fit, step -> fit.tolerance()));
    Page page =
        new Page("Sojourn fit")
            .verdict(
                fit.converged() && fit.warnings().isEmpty(),
                verdict(fit),
                Stream.concat(fit.warnings().stream(), fit.notes().stream()).toList())
            .paragraph(data)
            .paragraph(describe(likelihood))
            .heading("Weights")
            .figure(
                new Figure(
                    List.of(Panel.heatMap("Weights", network.weights(), network.labels())),
                    1,
                    640,
                    560),
                "Orange units fire together, and blue ones apart, given all the others.")
            .paragraph("Each unit's bias, which is its own tendency to be active.")
            .table(units)
            .paragraph("The weights, surest first. The model file has them all.")
            .table(edges(fit))
            .heading("Moments")
            .panels(List.of(moments(fit, true), moments(fit, false)))
            .paragraph(
                "The data, with missing cells and hidden units sampled, against the free network. A"
                    + " good fit lies on the line.");
    if (population != null) {
      page.heading("What the network was not fitted to")
          .panels(
              List.of(
                  new Panel("Units active at once", "units", false, "share of rows", true)
                      .add("data", 5, Panel.Style.MARKERS, byCount(population.dataActive()))
                      .add("network", 0, Panel.Style.LINE, byCount(population.modelActive())),
                  scatter(
                      "Triplet correlations",
                      IntStream.range(0, population.dataTriplets().length)
                          .mapToObj(
                              k ->
                                  new Panel.Point(
                                      population.dataTriplets()[k],
                                      population.modelTriplets()[k],
                                      0))
                          .toList())))
          .paragraph(
              "The fit matches only means and pairs. Where these plots part, the data hold"
                  + " structure that pairs cannot explain. They use the rows that have no missing"
                  + " cell.");
    }
    page.heading("Learning curve")
        .panels(List.of(gain, stopping))
        .paragraph(
            "The gain in penalised log likelihood is added up from the gradient along the path, so"
                + " the first long steps are rough.")
        .write(file);
  }

  private static List<Panel.Point> curve(Fit fit, ToDoubleFunction<Fit.Step> figure) {
    return fit.steps().stream()
        .map(step -> new Panel.Point(step.number(), figure.applyAsDouble(step), 0))
        .toList();
  }

  private static Panel moments(Fit fit, boolean means) {
    int units = fit.dataMoments().length - 1;
    List<Panel.Point> points = new ArrayList<>();
    for (int i = 0; i < units; i++) {
      for (int j = 0; j < (means ? 1 : i); j++) {
        points.add(
            means
                ? new Panel.Point(fit.dataMoments()[units][i], fit.modelMoments()[units][i], 0)
                : new Panel.Point(
                    covariance(fit.dataMoments(), i, j), covariance(fit.modelMoments(), i, j), 0));
      }
    }
    return scatter(means ? "Means" : "Covariances", points);
  }

  private static List<Panel.Point> byCount(double[] shares) {
    return IntStream.range(0, shares.length)
        .mapToObj(count -> new Panel.Point(count, shares[count], 0))
        .toList();
  }

  private static Panel scatter(String title, List<Panel.Point> points) {
    DoubleSummaryStatistics range = points.stream().mapToDouble(Panel.Point::x).summaryStatistics();
    return new Panel(title, "data", "network")
        .add(
            "",
            7,
            Panel.Style.LINE,
            List.of(
                new Panel.Point(range.getMin(), range.getMin(), 0),
                new Panel.Point(range.getMax(), range.getMax(), 0)))
        .add("", 0, Panel.Style.DOTS, points);
  }

  private static double covariance(double[][] moments, int i, int j) {
    double[] means = moments[moments.length - 1];
    return moments[i][j] - means[i] * means[j];
  }
}
