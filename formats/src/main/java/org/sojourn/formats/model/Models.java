package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/** Finds the reader for a file. A file that says what it is decides; otherwise its shape does. */
public final class Models {
  private static final int MAX_TITLE_LINES = 5;

  private interface Reader {
    Model read(Path file, @Nullable Vartype given) throws IOException;
  }

  /** By the name that --format takes. */
  private static final Map<String, Reader> READERS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("json", JsonModel::read),
              Map.entry("uai", (file, given) -> UaiReader.read(file, UaiReader.Reading.STANDARD)),
              Map.entry("uai-log", (file, given) -> UaiReader.read(file, UaiReader.Reading.LOGS)),
              Map.entry(
                  "uai-child-slowest",
                  (file, given) -> UaiReader.read(file, UaiReader.Reading.CHILD_SLOWEST)),
              Map.entry(
                  "uai-reversed",
                  (file, given) -> UaiReader.read(file, UaiReader.Reading.REVERSED)),
              Map.entry(
                  "uai-agrum", (file, given) -> UaiReader.read(file, UaiReader.Reading.AGRUM)),
              Map.entry("poly", PolynomialReader::read),
              Map.entry("bif", (file, given) -> BifReader.read(file)),
              Map.entry("qubo", EdgeListReader::qbsolv),
              Map.entry("gset", EdgeListReader::gset),
              Map.entry("coo", EdgeListReader::coo),
              Map.entry("biqmac", EdgeListReader::biqmac),
              Map.entry("orlib", (file, given) -> EdgeListReader.orlib(file, given, 0)),
              Map.entry("mtx", MatrixMarket::read),
              Map.entry("edges", GraphReader::read),
              Map.entry("matrix", MatrixModel::fromCsv)));

  private Models() {}

  public static Model read(Path file, @Nullable String vartype, @Nullable String format) {
    Vartype given = vartype == null ? null : Vartype.named(vartype);
    String name = format == null ? "" : format.strip().toLowerCase(Locale.ROOT);
    return Input.reading(
        file,
        () -> {
          if (Npy.isNumpy(file)) {
            return ArrayModel.read(file, given, name);
          }
          if (name.matches("orlib:[1-9]\\d{0,5}")) {
            return EdgeListReader.orlib(
                file, given, Integer.parseInt(name.substring("orlib:".length())));
          }
          if (name.startsWith("edges:")) {
            return GraphReader.read(file, given, false, name.substring("edges:".length()));
          }
          if (format != null) {
            return reader(name).read(file, given);
          }
          String guess = recognise(file);
          try {
            return switch (guess) {
              case "uai" -> UaiReader.readAsItSays(file);
              case "edges" -> GraphReader.read(file, given, true, "");
              case "gset", "coo" ->
                  EdgeListReader.readUnlessAmbiguous(file, given, guess.equals("gset"));
              default -> reader(guess).read(file, given);
            };
          } catch (InputException e) {
            // Damage can give one format another's shape, and so a message in the wrong terms.
            throw TextShape.FORMATS.contains(guess)
                    && !String.valueOf(e.getMessage()).contains("--format")
                ? new InputException(
                    "%s (read as --format %s)%s",
                    e.getMessage(),
                    guess,
                    String.valueOf(e.getMessage())
                            .matches(
                                ".*(has 2 fields|expected 'i j value', but found '\\w+\\W+\\w+')")
                        ? "; if each line is an edge with no weight, give --format edges"
                        : "")
                : e;
          }
        });
  }

  private static Reader reader(String name) {
    Reader reader = READERS.get(name);
    if (reader == null) {
      throw new InputException(
          "unknown format %s: use %s", Numbers.quoted(name), String.join(", ", READERS.keySet()));
    }
    return reader;
  }

  private static String recognise(Path file) throws IOException {
    String declared = declared(file);
    if (declared != null) {
      return declared;
    }
    if (GraphReader.claims(file)) {
      return "edges";
    }
    try (Fields lines = new Fields(file)) {
      int titles = 0;
      while (lines.next()) {
        if (EdgeListReader.declaredVartype(lines) != null) {
          return "coo";
        }
        if (!lines.isComment()
            && !lines.is(0, "c")
            && (!lines.isTitle() || ++titles > MAX_TITLE_LINES)) {
          if (titles <= MAX_TITLE_LINES
              && (lines.isNumber(lines.size() - 1) || (lines.isNumber(0) && lines.isNumber(1)))) {
            return TextShape.format(lines);
          }
          throw lines.problem(
              "this is no model that Sojourn reads (COO, dimod JSON, qubo, Gset, an edge list, a"
                  + " matrix, UAI, BIF, or Sojourn's JSON): "
                  + Numbers.quoted(lines.text()));
        }
      }
    }
    throw new InputException("it holds no model");
  }

  /** The format that the file names above its first line of numbers, if it does. */
  private static @Nullable String declared(Path file) throws IOException {
    try (Fields lines = new Fields(file)) {
      for (int words = 0;
          words <= 10 * MAX_TITLE_LINES && lines.next() && !lines.isNumber(0);
          words += lines.isComment() || lines.isLetterComment() ? 0 : 1) {
        String format =
            lines.get(0).startsWith("{")
                ? "json"
                : UaiReader.isHeader(lines)
                    ? "uai"
                    : EdgeListReader.isQbsolvHeader(lines)
                        ? "qubo"
                        : MatrixMarket.isBanner(lines)
                            ? "mtx"
                            : BifReader.isHeader(lines) ? "bif" : null;
        if (format != null) {
          return format;
        }
      }
    }
    return null;
  }
}
