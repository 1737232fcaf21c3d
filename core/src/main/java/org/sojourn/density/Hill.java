package org.sojourn.density;

/**
 * The values of a site that lie between the two valleys around one of them, and the likeliest of
 * those.
 */
public record Hill(int first, int peak, int last) {
  /** Among these log probabilities of the counts from 0 up. */
  public static Hill around(double[] logs, int count) {
    int peak = count;
    while (peak + 1 < logs.length && logs[peak + 1] > logs[peak]) {
      peak++;
    }
    while (peak > 0 && logs[peak - 1] > logs[peak]) {
      peak--;
    }
    int first = peak;
    int last = peak;
    while (first > 0 && logs[first - 1] <= logs[first]) {
      first--;
    }
    while (last + 1 < logs.length && logs[last + 1] <= logs[last]) {
      last++;
    }
    return new Hill(first, peak, last);
  }

  /** A factor graph's states have no order, so they are all one hill. */
  public static Hill ofAll(double[] logs) {
    int peak = 0;
    for (int state = 1; state < logs.length; state++) {
      peak = logs[state] > logs[peak] ? state : peak;
    }
    return new Hill(0, peak, logs.length - 1);
  }
}
