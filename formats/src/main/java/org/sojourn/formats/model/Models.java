package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.model.PolynomialReader.FirstLine;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.ForeignFormat;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/** Finds the reader for a file. A file that says what it is decides; otherwise its shape does. */
public final class Models {
  private static final int MAX_TITLE_LINES = 5;
  private static final Map<String, String> UNMISTAKABLE =
      Map.of("mtx", "Matrix Market", "dimacs", "DIMACS", "qubo", "qbsolv");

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
              Map.entry(
                  "poly", (file, given) -> PolynomialReader.read(file, given, FirstLine.UNKNOWN)),
              Map.entry(
                  "poly:counted",
                  (file, given) -> PolynomialReader.read(file, given, FirstLine.COUNT)),
              Map.entry(
                  "poly:terms",
                  (file, given) -> PolynomialReader.read(file, given, FirstLine.TERM)),
              Map.entry("dimacs", DimacsReader::read),
              Map.entry("qpbo", EdgeListReader::qpbo),
              Map.entry("bif", (file, given) -> BifReader.read(file)),
              Map.entry("qubo", EdgeListReader::qbsolv),
              Map.entry("gset", EdgeListReader::gset),
              Map.entry("coo", EdgeListReader::coo),
              Map.entry("biqmac", EdgeListReader::biqmac),
              Map.entry("orlib", (file, given) -> EdgeListReader.orlib(file, given, 0)),
              Map.entry("mtx", MatrixMarket::read),
              Map.entry("edges", GraphReader::read),
              Map.entry("matrix", MatrixModel::fromCsv)));

  /** The formats whose files do not name themselves within, by their extensions. */
  private static final Map<String, Reader> BY_EXTENSION =
      Map.of(
          "poly", reader("poly"),
          "qpbo", reader("qpbo"),
          "mtx", reader("mtx"),
          "coo", EdgeListReader::namedCoo);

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
          ForeignFormat.refuseByContent(file);
          String declared = declared(file);
          Model model =
              format != null
                  ? asNamed(file, given, name, declared)
                  : declared == null
                      ? byExtensionOrShape(file, given)
                      : declared.equals("uai")
                          ? UaiReader.readAsItSays(file)
                          : reader(declared).read(file, given);
          return model.described(Input.skippedTitles());
        });
  }

  private static Model asNamed(
      Path file, @Nullable Vartype given, String name, @Nullable String declared)
      throws IOException {
    if ((name.equals("edges") || name.equals("gset"))
        && ("dimacs".equals(declared) || DimacsReader.lacksOnlyItsHeader(file))) {
      return DimacsReader.read(file, given);
    }
    Reader reader =
        name.matches("orlib:[1-9]\\d{0,5}")
            ? (same, type) ->
                EdgeListReader.orlib(
                    file, given, Integer.parseInt(name.substring("orlib:".length())))
            : name.startsWith("edges:")
                ? (same, type) ->
                    GraphReader.read(file, given, false, name.substring("edges:".length()))
                : reader(name);
    // The other formats' first words could also be names or titles.
    if (declared != null && !declared.equals(name) && UNMISTAKABLE.containsKey(declared)) {
      throw new InputException(
          "it says that it is a %s file; give --format %s, or no format",
          UNMISTAKABLE.get(declared), declared);
    }
    return reader.read(file, given);
  }

  private static Model byExtensionOrShape(Path file, @Nullable Vartype given) throws IOException {
    ForeignFormat.refuseByExtension(file);
    String extension = Input.extension(file);
    if (!extension.matches("poly|qpbo") && GraphReader.claims(file)) {
      return GraphReader.read(file, given, true, "");
    }
    Reader named = BY_EXTENSION.get(extension);
    if (named != null) {
      return named.read(file, given);
    }
    String guess = DimacsReader.lacksOnlyItsHeader(file) ? "dimacs" : shape(file);
    if (guess.equals("matrix") && PolynomialReader.couldRead(file)) {
      throw new InputException(
          "each line could be a term of a polynomial, with its variables and then a coefficient;"
              + " give --format poly if so, or --format matrix");
    }
    if (guess.equals("matrix") && isListAfterAll(file)) {
      return EdgeListReader.coo(file, given);
    }
    try {
      return guess.equals("gset") || guess.equals("coo")
          ? EdgeListReader.readUnlessAmbiguous(file, given, guess.equals("gset"))
          : reader(guess).read(file, given);
    } catch (InputException e) {
      // Damage can give one format another's shape, and so a message in the wrong terms.
      String message = String.valueOf(e.getMessage());
      throw TextShape.FORMATS.contains(guess) && !message.contains("--format")
          ? new InputException(
              "%s (read as --format %s)%s", message, guess, otherReading(file, guess, message))
          : e;
    }
  }

  /** A cell too many or too few gives a list of terms a matrix's shape, but its header tells. */
  private static boolean isListAfterAll(Path file) throws IOException {
    try (Fields lines = new Fields(file)) {
      TermColumns columns = TermColumns.findListHeader(lines);
      if (columns != null) {
        columns.refuseUnknownColumn(lines);
        if (lines.nextData() && lines.size() < 3) {
          throw lines.problem("it has fewer values than the header has names");
        }
      }
      return columns != null;
    }
  }

  /** A clause on what else a file may be, which could not be read as its shape suggests. */
  private static String otherReading(Path file, String guess, String message) throws IOException {
    if (message.matches(".*(has 2 fields|expected 'i j value', but found '\\w+\\W+\\w+')")) {
      return "; if each line is an edge with no weight, give --format edges, or if it is a term of"
          + " a polynomial, --format poly";
    }
    try (Fields lines = new Fields(file)) {
      return guess.equals("gset") && TermColumns.findListHeader(lines) != null && lines.nextData()
          ? "; if line " + lines.line() + " is a term, and not the counts, it lacks a value"
          : "";
    }
  }

  private static Reader reader(String name) {
    Reader reader = READERS.get(name);
    if (reader == null) {
      throw new InputException(
          "unknown format %s: use %s", Numbers.quoted(name), String.join(", ", READERS.keySet()));
    }
    return reader;
  }

  private static String shape(Path file) throws IOException {
    try (Fields lines = new Fields(file)) {
      int titles = 0;
      while (lines.next()) {
        if (EdgeListReader.declaredVartype(lines) != null) {
          return "coo";
        }
        if (!lines.isComment()
            && !lines.is(0, "c")
            && (!lines.isTitle(3) || ++titles > MAX_TITLE_LINES)) {
          if (titles <= MAX_TITLE_LINES
              && (lines.isNumber(lines.size() - 1) || (lines.isNumber(0) && lines.isNumber(1)))) {
            return TextShape.format(lines);
          }
          throw lines.problem(
              "this is no model that Sojourn reads (COO, dimod JSON, qubo, Gset, DIMACS, an edge"
                  + " list, a matrix, UAI, BIF, or Sojourn's JSON): "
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
                        : DimacsReader.isHeader(lines)
                            ? "dimacs"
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
