package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.State;
import org.sojourn.density.Subset;
import org.sojourn.density.Subsets;
import org.sojourn.exact.AllStates;
import org.sojourn.plan.Settings;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.subsets.ModelSample;
import org.sojourn.stats.subsets.SubsetEstimator;
import org.sojourn.stats.subsets.SubsetPool;
import org.sojourn.verdict.Summary;

/** Puts what a run over subsets found into the form that users get. */
record Selections(Summary summary, Subsets subsets) {
  private static final int MODELS_LISTED = 10;

  static @Nullable Selection of(Summary summary) {
    Subsets subsets = summary.sampling.plan.target().density().subsets();
    if (subsets == null) {
      return null;
    }
    Selections selections = new Selections(summary, subsets);
    SubsetPool pool = summary.subsets;
    return pool == null
        ? selections.enumerated()
        : selections.from(pool, pool.logZ(), pool.draws(), UnaryOperator.identity());
  }

  /** Holds every model for as long as its probability. */
  private Selection enumerated() {
    Settings settings = summary.sampling.plan.settings();
    double logZ = requireNonNull(summary.logZ()).value();
    State state = settings.density().newState(settings.kernel(), settings.density().firstState());
    Subset subset = requireNonNull(state.subset());
    SubsetEstimator estimator = new SubsetEstimator(subsets, subset, false, 1);
    DoubleArrayList weights = new DoubleArrayList();
    BitSet[] holding =
        Stream.generate(BitSet::new).limit(subsets.variables()).toArray(BitSet[]::new);
    AllStates.visit(
        state,
        (counts, energy) -> {
          for (int slot = 0; slot < subset.size(); slot++) {
            holding[subset.member(slot)].set(weights.size());
          }
          weights.add(Math.exp(-subset.energy() - logZ));
          subset.dwell(weights.topDouble());
        });
    estimator.endSteps(1);
    return from(
        new SubsetPool(subsets, List.of(estimator)),
        logZ,
        new ModelSample(weights.toDoubleArray(), holding),
        figure -> figure.computed(figure.mean(), figure.variance(), summary.steps()));
  }

  private Selection from(
      SubsetPool pool, @Nullable Double logZ, ModelSample sample, UnaryOperator<Estimate> finish) {
    List<Estimate> sizes =
        new ArrayList<>(
            IntStream.rangeClosed(0, subsets.largestSize())
                .mapToObj(pool::size)
                .map(finish)
                .toList());
    while (sizes.size() > 1 && sizes.get(sizes.size() - 1).mean() == 0) {
      sizes.remove(sizes.size() - 1);
    }
    double[] inclusion = summary.estimates.stream().mapToDouble(Estimate::mean).toArray();
    return new Selection(
        Collections.unmodifiableList(summary.estimates),
        IntStream.range(0, subsets.variables()).mapToObj(pool::coefficient).map(finish).toList(),
        List.copyOf(sizes),
        pool.likeliest(MODELS_LISTED).stream()
            .map(
                model ->
                    new Selection.Model(
                        named(IntStream.of(model.members()).boxed()),
                        logZ == null ? null : Math.min(1, Math.exp(-model.energy() - logZ)),
                        -model.energy()))
            .toList(),
        sample.groups(subsets, inclusion).stream()
            .map(group -> new Selection.Group(named(group.members().stream()), group.probability()))
            .toList());
  }

  private List<String> named(Stream<Integer> variables) {
    return variables.map(summary.sampling.plan.target().labels()::get).toList();
  }
}
