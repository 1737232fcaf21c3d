package org.sojourn.density;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A binary density that can be written as tables over its components, for elimination. */
public interface Factored {
  /** Null if they would be too large. */
  @Nullable List<Factor> tables();
}
