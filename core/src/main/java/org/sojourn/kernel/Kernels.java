package org.sojourn.kernel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;

/** The one place that chooses a kernel. */
public final class Kernels {
  public static final String MODULE_OPTION = "--add-modules=jdk.incubator.vector";

  /**
   * What the vector kernel needs beside its module. The alignment is for {@link Padded}. Java 17
   * counts a trap in the Vector API's shared code once for each operation of a pass, and past this
   * limit, 100 by default, it compiles calls that allocate their vectors.
   */
  public static final List<String> TUNING_OPTIONS =
      List.of("-XX:ObjectAlignmentInBytes=64", "-XX:PerMethodTrapLimit=100000");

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
