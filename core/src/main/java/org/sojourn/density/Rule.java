package org.sojourn.density;

/** How a continuous-time sampler turns the ratios r into rates. */
public enum Rule {
  /** Up at rᵢ. Points leave by their own clocks. */
  ARRIVALS,
  /** Up at rᵢ and down at yᵢ. */
  BIRTH_DEATH,
  /** Zanella, with h(z) = √z. */
  SQRT,
  /** Zanella, with h(z) = min(1, z). */
  MIN,
  /** Zanella, with h(z) = z/(1 + z). */
  BARKER;

  public boolean isZanella() {
    return this != ARRIVALS && this != BIRTH_DEATH;
  }

  /** The rate up from {@code count}, where the ratio is r(y). */
  public double up(double ratio, int count) {
    return isZanella() ? balance(ratio / (count + 1)) : ratio;
  }

  /** The rate down from a positive {@code count}, where the ratio is r(y − e). */
  public double down(double ratioBelow, int count) {
    if (isZanella()) {
      return balance(count / ratioBelow);
    }
    return this == ARRIVALS ? 0 : count;
  }

  private double balance(double z) {
    if (this == SQRT) {
      return Math.sqrt(z);
    }
    return this == MIN ? Math.min(1, z) : 1 / (1 + 1 / z);
  }
}
