package org.sojourn.formats.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;

/**
 * The one way from a file's bytes to text. It finds the encoding, and takes out what saving and
 * pasting leave behind: byte-order marks, Markdown's code fences and Excel's "sep=" line. Lines
 * keep their numbers.
 */
public final class TextFile extends Reader {
  private static final Pattern FENCE = Pattern.compile("`{3,}+\\w*+\\s*+");
  private static final Pattern SEPARATOR_HINT = Pattern.compile("(?i)\"?sep=[,;|\\s\"]++");

  private final BufferedReader source;
  private String line = "";
  private int at;
  private boolean begun;

  public TextFile(Path file) throws IOException {
    String head = Input.head(file);
    ForeignFormat.refuseBinary(file, head);
    Charset charset = charset(head);
    source =
        new BufferedReader(
            new InputStreamReader(Files.newInputStream(Input.plain(file)), charset.newDecoder()),
            1 << 16);
  }

  /** The next line, or null at the end. Use this or {@link #read}, not both. */
  @Nullable String readLine() throws IOException {
    String read = source.readLine();
    if (read == null) {
      return null;
    }
    String clean = read.startsWith("\uFEFF") ? read.substring(1) : read;
    if (clean.startsWith("```")
        ? FENCE.matcher(clean).matches()
        : !begun && SEPARATOR_HINT.matcher(clean).matches()) {
      return "";
    }
    begun = begun || !clean.isBlank();
    return clean;
  }

  @Override
  public int read(char[] into, int from, int most) throws IOException {
    if (at == line.length()) {
      String next = readLine();
      if (next == null) {
        return -1;
      }
      line = next + "\n";
      at = 0;
    }
    int length = Math.min(most, line.length() - at);
    line.getChars(at, at + length, into, from);
    at += length;
    return length;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private static Charset charset(String head) {
    if (head.startsWith("PK\3\4")) {
      throw new InputException("it is a zip archive or a workbook, not text; save it as CSV");
    } else if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName(head.charAt(0) == 0 ? "UTF-32BE" : "UTF-32LE");
    } else if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return head.charAt(0) == '\u00ff' ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    // Without a mark, UTF-16 shows as a zero in every other byte.
    int zero = head.indexOf(0);
    if (zero < 0) {
      return StandardCharsets.UTF_8;
    }
    if (IntStream.range(0, head.length())
                .filter(i -> i % 2 == zero % 2 && head.charAt(i) == 0)
                .count()
            * 3
        < head.length()) {
      throw new InputException("it holds binary data, not text");
    }
    return zero % 2 == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }
}
