package org.sojourn.tests;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.sojourn.kernel.random.Randomness;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** One of the ways in which people and their programs save the same rows of cells. */
record Spelling(
    String separator,
    boolean decimalComma,
    boolean exponents,
    String lineEnd,
    Charset encoding,
    boolean titled,
    String packing) {
  /** It has more words than any table here has columns, since otherwise it could be a header. */
  private static final String TITLE =
      "Saved from the lab notebook at the end of the first day of the long run";

  static Spelling random(Randomness random) {
    String separator = pick(random, " ", "\t", ",", ", ", ";");
    return new Spelling(
        separator,
        !separator.contains(",") && random.below(2) == 0,
        random.below(4) == 0,
        pick(random, "\n", "\r\n", "\r", "\n\n"),
        pick(random, StandardCharsets.UTF_8, StandardCharsets.UTF_8, StandardCharsets.UTF_16),
        random.below(3) == 0,
        pick(random, "", "", ".gz", ".xz"));
  }

  @SafeVarargs
  static <T> T pick(Randomness random, T... choices) {
    return choices[random.below(choices.length)];
  }

  /** A row of cells, of which a list stands for its items. */
  static List<Object> row(Object... cells) {
    return Arrays.stream(cells)
        .<Object>flatMap(cell -> cell instanceof List<?> items ? items.stream() : Stream.of(cell))
        .toList();
  }

  Path write(String extension, List<List<Object>> rows) throws IOException {
    String text =
        rows.stream()
            .map(
                row ->
                    row.stream().map(this::cell).collect(Collectors.joining(separator)) + lineEnd)
            .collect(Collectors.joining());
    return write(extension, ((titled ? TITLE + lineEnd : "") + text).getBytes(encoding));
  }

  /** For a format with a syntax of its own, which leaves only the line ends and the bytes open. */
  Path write(String extension, String text) throws IOException {
    return write(extension, text.replace("\n", lineEnd).getBytes(encoding));
  }

  /** The file is deleted when the tests end. */
  Path write(String extension, byte[] bytes) throws IOException {
    Path file = Files.createTempFile("spelling", "." + extension + packing);
    file.toFile().deleteOnExit();
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream out =
            switch (packing) {
              case ".gz" -> new GZIPOutputStream(plain);
              case ".xz" -> new XZOutputStream(plain, new LZMA2Options(0));
              default -> plain;
            }) {
      out.write(bytes);
    }
    return file;
  }

  private String cell(Object cell) {
    if (!(cell instanceof Double number)) {
      return cell.toString();
    }
    String text =
        exponents
            ? String.format(Locale.ROOT, "%.16E", number)
            : BigDecimal.valueOf(number).toPlainString();
    return decimalComma ? text.replace('.', ',') : text;
  }
}
