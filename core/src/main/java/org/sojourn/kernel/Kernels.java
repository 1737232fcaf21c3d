package org.sojourn.kernel;

import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.Internal;

/** The one place that chooses a kernel. */
@Internal
public final class Kernels {
  private static final Kernel SCALAR = new ScalarKernel();
  private static final boolean HAS_MODULE =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  private Kernels() {}

  public static Kernel scalar() {
    return SCALAR;
  }

  /** The vector kernel where it can run, and the scalar one elsewhere. */
  public static Kernel best() {
    return whyNoVectors() == null ? VectorKernel.instance() : SCALAR;
  }

  /** The kernel called "vector", "scalar" or "auto". */
  public static Kernel named(String name) {
    if (name.equals("vector") && whyNoVectors() != null) {
      throw new InputException("the vector kernel cannot run: %s", whyNoVectors());
    }
    return switch (name) {
      case "vector", "auto" -> best();
      case "scalar" -> SCALAR;
      default -> throw new InputException("unknown kernel '%s': use vector, scalar or auto", name);
    };
  }

  /** The width of the vectors that {@link #best} uses, or 0 if it uses none. */
  public static int vectorBits() {
    return whyNoVectors() == null ? VectorKernel.bits() : 0;
  }

  /** Why {@link #best} is the scalar kernel, or null if it is not. */
  public static @Nullable String whyNoVectors() {
    if (!HAS_MODULE) {
      return "Java was started without --add-modules jdk.incubator.vector";
    }
    return VectorKernel.bits() < 128 ? "this processor has no vectors of doubles" : null;
  }
}
