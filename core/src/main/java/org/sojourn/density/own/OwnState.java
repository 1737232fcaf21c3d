package org.sojourn.density.own;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.density.State;
import org.sojourn.own.Box;
import org.sojourn.own.Evaluator;
import org.sojourn.own.Move;
import org.sojourn.own.moves.Equalities;

/** A user's model as the paper's samplers see it: f is p times the factorials of the counts. */
final class OwnState extends State {
  /** A site's values are those of the stretch of this many counts in which it lies. */
  private static final int STRETCH = 256;

  /** A site's values are weighed until they have fallen this many nats below the likeliest. */
  private static final double NEGLIGIBLE = 20;

  private static final double[] LOGS = IntStream.range(0, 1024).mapToDouble(Math::log).toArray();

  private final Equalities equalities;
  private final Box box;
  private final Evaluator evaluator;
  private final Move move = new Move(1);

  /**
   * A scan asks for the same few steps of one component again and again, so those up to this size
   * are kept.
   */
  private static final int KEPT_STEP = 31;

  private final double[] gains = new double[2 * KEPT_STEP + 1];
  private final double[] ratios = new double[gains.length];
  private int keptComponent;

  /** A bit for each of their places that is filled. */
  private long keptGains;

  private long keptRatios;

  /** The step of that component which the evaluator weighed last, or 0. */
  private int weighedStep;

  OwnState(Equalities equalities, Evaluator evaluator, int[] counts) {
    super(counts);
    this.equalities = equalities;
    this.evaluator = evaluator;
    box = equalities.box;
  }

  static String holeBelow(Box box, int[] counts, int component) {
    return "the state %s is allowed, and is not once '%d' is one lower"
        .formatted(Box.shown(box.values(counts)), box.variableOf[component]);
  }

  private void turnTo(int component) {
    if (component != keptComponent) {
      keptComponent = component;
      forget();
    }
  }

  private void forget() {
    keptGains = 0;
    keptRatios = 0;
    weighedStep = 0;
  }

  /** The rise in log p from a step of one component. */
  private double gain(int component, int step) {
    turnTo(component);
    if (step == 0 || Math.abs(step) > KEPT_STEP) {
      return step == 0 ? 0 : propose(component, step);
    }
    if ((keptGains >>> (KEPT_STEP + step) & 1) == 0) {
      gains[KEPT_STEP + step] = propose(component, step);
      keptGains |= 1L << (KEPT_STEP + step);
    }
    return gains[KEPT_STEP + step];
  }

  private double propose(int component, int step) {
    weighedStep = 0;
    evaluator.propose(move.only(component, 1), step);
    weighedStep = step;
    return evaluator.change.zeros > 0 ? Double.NEGATIVE_INFINITY : evaluator.change.gain;
  }

  @Override
  public double ratio(int component, int count) {
    turnTo(component);
    int step = count - counts[component];
    if (Math.abs(step) > KEPT_STEP) {
      return super.ratio(component, count);
    }
    if ((keptRatios >>> (KEPT_STEP + step) & 1) == 0) {
      ratios[KEPT_STEP + step] = super.ratio(component, count);
      keptRatios |= 1L << (KEPT_STEP + step);
    }
    return ratios[KEPT_STEP + step];
  }

  @Override
  public double logRatio(int component, int count) {
    if (count >= box.ranges[component]) {
      return Double.NEGATIVE_INFINITY;
    }
    double below = gain(component, count - counts[component]);
    if (below == Double.NEGATIVE_INFINITY) {
      throw hole(component, count);
    }
    double above = gain(component, count + 1 - counts[component]);
    return above - below + (count + 1 < LOGS.length ? LOGS[count + 1] : Math.log(count + 1.0));
  }

  private InputException hole(int component, int count) {
    return new InputException(
        "the paper's samplers need a downward-closed support, but the state %s is allowed, and is"
            + " not once '%d' is %d; use auto, gibbs or metropolis",
        Box.shown(box.values(counts)),
        box.variableOf[component],
        box.low[box.variableOf[component]] + count);
  }

  @Override
  public void change(int component, int delta) {
    turnTo(component);
    if (delta != weighedStep) {
      propose(component, delta);
    }
    if (evaluator.change.zeros > 0) {
      throw hole(component, counts[component] + delta);
    }
    forget();
    evaluator.accept(move, delta);
    counts[component] += delta;
    energy = -evaluator.sum();
  }

  @Override
  public int touched(int component, int[] list) {
    return evaluator.touched(component, list);
  }

  @Override
  public int fallsFrom(int component) {
    return -1;
  }

  @Override
  public int reach(int component) {
    return Math.min(STRETCH, box.ranges[component]);
  }

  @Override
  public int valueAt(int site) {
    return counts[site] % STRETCH;
  }

  /** It covers the values around the site's own. An equality leaves it no others. */
  @Override
  public double[] weigh(int site) {
    int own = valueAt(site);
    double[] logs = new double[Math.min(STRETCH, box.ranges[site] - (counts[site] - own) + 1)];
    Arrays.fill(logs, Double.NEGATIVE_INFINITY);
    logs[own] = 0;
    double top = 0;
    int last = own;
    for (int way = equalities.ties(site) ? 3 : -1; way <= 1; way += 2) {
      for (int value = own + way;
          value >= 0 && value < logs.length && logs[value - way] > top - NEGLIGIBLE;
          value += way) {
        logs[value] = gain(site, value - own);
        top = Math.max(top, logs[value]);
        last = Math.max(last, value);
      }
    }
    return Arrays.copyOf(logs, last + 1);
  }

  @Override
  public void moveTo(int site, int value) {
    if (value != valueAt(site)) {
      change(site, value - valueAt(site));
    }
  }

  @Override
  public void refresh() {
    forget();
    energy = Double.POSITIVE_INFINITY;
    if (equalities.holdAt(counts)) {
      evaluator.reset(counts);
      energy = -evaluator.logP();
    }
  }
}
