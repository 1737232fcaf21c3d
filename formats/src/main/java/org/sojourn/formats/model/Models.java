package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/** Finds the reader for a file. */
public final class Models {
  private static final int MAX_TITLE_LINES = 5;

  private Models() {}

  public static Model read(Path file, @Nullable String vartype, @Nullable String format) {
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

  private static Model readText(Path file, String format, @Nullable Vartype given)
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
}
