package org.sojourn.exact;

import java.util.List;
import org.sojourn.density.Factor;

/**
 * A model's tables at one temperature, as weights and as their logs. The largest weight of each is
 * 1. It is immutable and shared.
 *
 * @param floors the log of each table's smallest weight that is not zero
 */
public record BlockTables(double[][] logs, double[][] weights, double[] floors) {
  /** From what an entry's log becomes, given its table's number. */
  static BlockTables of(List<Factor> factors, Tempered tempered) {
    double[][] logs = new double[factors.size()][];
    double[][] weights = new double[logs.length][];
    double[] floors = new double[logs.length];
    for (int table = 0; table < logs.length; table++) {
      double[] own = factors.get(table).logs().clone();
      double top = Double.NEGATIVE_INFINITY;
      for (int entry = 0; entry < own.length; entry++) {
        own[entry] = tempered.log(table, own[entry]);
        top = Math.max(top, own[entry]);
      }
      weights[table] = new double[own.length];
      for (int entry = 0; entry < own.length; entry++) {
        if (own[entry] > Double.NEGATIVE_INFINITY) {
          own[entry] -= top;
          weights[table][entry] = Math.exp(own[entry]);
          floors[table] = Math.min(floors[table], own[entry]);
        }
      }
      logs[table] = own;
    }
    return new BlockTables(logs, weights, floors);
  }

  /** What a temperature does to an entry. */
  public interface Tempered {
    double log(int table, double log);
  }
}
