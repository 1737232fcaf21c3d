package org.sojourn.study;

import org.sojourn.formats.output.Output;
import org.sojourn.sampler.SamplerKind;

/**
 * One sampler on one target.
 *
 * @param shape the gamma shape K of the service times, or 0 for the fixed window
 * @param redraw the redraw interval, or 0 for none
 */
record Cell(String model, double scale, SamplerKind sampler, double shape, double redraw) {
  Cell(String model, double scale, SamplerKind sampler) {
    this(model, scale, sampler, 0, 0);
  }

  /** Whether it tests the paper's conjectures, and stands outside the paper's own table. */
  boolean isConjecture() {
    return shape > 0 || redraw > 0;
  }

  Cell with(SamplerKind other) {
    return new Cell(model, scale, other);
  }

  String samplerLabel() {
    return shape > 0
        ? "gamma-" + Output.number(shape)
        : redraw > 0 ? "redraw-" + Output.number(redraw) : sampler.label();
  }

  String name() {
    return model + "_" + Output.number(scale) + "_" + samplerLabel();
  }
}
