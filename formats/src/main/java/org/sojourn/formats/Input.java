package org.sojourn.formats;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.sojourn.InputException;
import org.sojourn.Internal;

/** Opens users' files, and puts the file's name on whatever goes wrong in reading them. */
@Internal
public final class Input {
  private static final int SNIFFED_BYTES = 512;

  /** Work on a file. */
  @Internal
  @FunctionalInterface
  public interface Reading<T> {
    T run() throws IOException;
  }

  private Input() {}

  /** Runs a reader, turning every failure into one message that starts with the file. */
  public static <T> T reading(Path file, Reading<T> reading) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw new InputException(
            Files.isDirectory(file)
                ? "it is a folder, not a file"
                : "it is a pipe or a device; save it as a file first");
      }
      return reading.run();
    } catch (InputException e) {
      throw new InputException("%s: %s", file, e.getMessage());
    } catch (IOException e) {
      throw new InputException("%s: %s", file, explain(e));
    } catch (UncheckedIOException e) {
      throw new InputException("%s: %s", file, explain(requireNonNull(e.getCause())));
    }
  }

  /** An I/O failure in a user's words. */
  public static String explain(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof CharacterCodingException) {
      return "its encoding is neither UTF-8 nor UTF-16; save it as UTF-8";
    } else if (e instanceof EOFException) {
      return "it is truncated";
    } else if (e instanceof ZipException) {
      return "the archive is truncated or damaged (" + e.getMessage() + ")";
    } else if (e instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return String.valueOf(e.getMessage());
  }

  /** The file's first bytes, one to a character. */
  static String head(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
    }
  }

  /** The file as text, without its byte-order mark. */
  static BufferedReader text(Path file) throws IOException {
    Charset charset = charset(head(file));
    BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(Files.newInputStream(file), charset.newDecoder()), 1 << 16);
    try {
      reader.mark(1);
      if (reader.read() != '\uFEFF') {
        reader.reset();
      }
    } catch (IOException e) {
      reader.close();
      throw e;
    }
    return reader;
  }

  private static Charset charset(String head) {
    if (head.startsWith("\u001f\u008b")) {
      throw new InputException("it is compressed with gzip; unpack it first");
    } else if (head.startsWith("PK\3\4")) {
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
