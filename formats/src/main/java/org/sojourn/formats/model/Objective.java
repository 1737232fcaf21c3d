package org.sojourn.formats.model;

/** What a file's own users want to be large, such as a graph's cut, which is offset + scale·E. */
public record Objective(String name, double offset, double scale) {
  public double at(double energy) {
    return offset + scale * energy;
  }
}
