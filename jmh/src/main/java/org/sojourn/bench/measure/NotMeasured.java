package org.sojourn.bench.measure;

/** A case could not be set up, or it crashed. */
public class NotMeasured extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NotMeasured(String reason) {
    super(reason);
  }
}
