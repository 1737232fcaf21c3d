package org.sojourn.formats;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.formats.model.Model;
import org.sojourn.formats.model.Models;
import org.sojourn.formats.model.Objective;
import org.sojourn.target.Target;

/**
 * A model read from a file, whose format is recognised by its content. docs/models.md lists the
 * formats.
 *
 * <pre>{@code
 * Target target = ModelFile.read(Path.of("glass.coo")).at(0.5);
 * }</pre>
 */
public final class ModelFile {
  private final Model model;

  private ModelFile(Model model) {
    this.model = model;
  }

  /** Reads a file that says what its variables are. */
  public static ModelFile read(Path file) {
    return read(file, null, null);
  }

  /**
   * Reads a file, with help where its content cannot tell.
   *
   * @param vartype "spin" or "binary"
   * @param format a name from docs/models.md, such as "coo", "gset", "matrix" or "biqmac"
   * @throws InputException naming the file, the place and the cause
   */
  public static ModelFile read(Path file, @Nullable String vartype, @Nullable String format) {
    return new ModelFile(Models.read(file, vartype, format));
  }

  /** The format and the energy convention, in a sentence to show the user. */
  public String convention() {
    return model.convention();
  }

  /** The distribution ∝ exp(−β·E), or for a UAI file, the product of its tables raised to β. */
  public Target at(double beta) {
    return model.atBeta().apply(beta);
  }

  @Internal
  public List<List<String>> stateNames() {
    return model.stateNames();
  }

  /** Reasons to doubt that the file says what its author meant; usually none. */
  public List<String> warnings() {
    return model.warnings();
  }

  @Internal
  public @Nullable Objective objective() {
    return model.objective();
  }
}
