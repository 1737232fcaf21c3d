package org.sojourn.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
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
  private static final int MAX_TITLE_LINES = 5;

  private final String convention;
  private final DoubleFunction<Target> atBeta;

  ModelFile(String convention, DoubleFunction<Target> atBeta) {
    this.convention = convention;
    this.atBeta = atBeta;
  }

  /** A model that has no temperature. */
  static ModelFile fixed(String convention, Target target) {
    return new ModelFile(
        convention,
        beta -> {
          if (beta != 1) {
            throw new InputException("beta does not apply to this kind of model");
          }
          return target;
        });
  }

  /** Reads a file that says what its variables are. */
  public static ModelFile read(Path file) {
    return read(file, null, null);
  }

  /**
   * Reads a file, with help where its content cannot tell.
   *
   * @param vartype "spin" or "binary"
   * @param format "coo", "gset" or "matrix"
   * @throws InputException naming the file, the place and the cause
   */
  public static ModelFile read(Path file, @Nullable String vartype, @Nullable String format) {
    Vartype given = vartype == null ? null : Vartype.named(vartype);
    return Input.reading(
        file,
        () -> {
          String head = Input.head(file);
          if (head.startsWith("PK") || head.startsWith(Npy.MAGIC)) {
            return MatrixModel.fromArrays(
                head.startsWith("PK") ? Npy.readArchive(file) : Map.of("matrix", Npy.read(file)),
                given);
          }
          if (format != null) {
            return readText(file, format, given);
          }
          String guess = recognise(file);
          try {
            return readText(file, guess, given);
          } catch (InputException e) {
            // Damage can give one format another's shape, and so a message in the wrong terms.
            throw TextShape.FORMATS.contains(guess)
                ? new InputException("%s (read as --format %s)", e.getMessage(), guess)
                : e;
          }
        });
  }

  private static ModelFile readText(Path file, String format, @Nullable Vartype given)
      throws IOException {
    return switch (format.toLowerCase(Locale.ROOT)) {
      case "json" -> JsonModel.read(file, given);
      case "uai" -> UaiReader.read(file);
      case "qubo" -> EdgeListReader.qbsolv(file, given);
      case "gset" -> EdgeListReader.gset(file, given);
      case "coo" -> EdgeListReader.coo(file, given);
      case "matrix" -> MatrixModel.fromCsv(file, given);
      default -> throw new InputException("unknown format '%s': use coo, gset or matrix", format);
    };
  }

  private static String recognise(Path file) throws IOException {
    try (Fields lines = new Fields(file)) {
      int titles = 0;
      while (lines.next()) {
        if (lines.get(0).startsWith("{")) {
          return "json";
        } else if (UaiReader.isHeader(lines)) {
          return "uai";
        } else if (lines.is(0, "p") && lines.is(1, "qubo")) {
          return "qubo";
        } else if (EdgeListReader.declaredVartype(lines) != null) {
          return "coo";
        } else if (!lines.isComment()
            && !lines.is(0, "c")
            && (!lines.isTitle() || ++titles > MAX_TITLE_LINES)) {
          boolean numeric =
              lines.isNumber(lines.size() - 1) || (lines.isNumber(0) && lines.isNumber(1));
          if (titles <= MAX_TITLE_LINES && numeric) {
            return TextShape.format(lines);
          }
          throw lines.problem(
              "this is no model that Sojourn reads (COO, dimod JSON, qubo, Gset, a matrix, UAI, or"
                  + " Sojourn's JSON): "
                  + Numbers.quoted(lines.text()));
        }
      }
    }
    throw new InputException("it holds no model");
  }

  /** The format and the energy convention, in a sentence to show the user. */
  public String convention() {
    return convention;
  }

  /** The distribution ∝ exp(−β·E), or for a UAI file, the product of its tables raised to β. */
  public Target at(double beta) {
    return atBeta.apply(beta);
  }
}
