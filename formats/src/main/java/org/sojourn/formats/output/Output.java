package org.sojourn.formats.output;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Json;
import org.sojourn.formats.text.Numbers;

/** Writes files whole or not at all. A failure is an UncheckedIOException that names the file. */
public final class Output {
  /** Names a folder whose files need not outlive a crash. */
  public static final String SCRATCH_PROPERTY = "sojourn.scratch";

  /** What fills a file. */
  @FunctionalInterface
  public interface Content<T> {
    void writeTo(T sink) throws IOException;
  }

  private Output() {}

  public static void write(Path file, Content<OutputStream> content) {
    try {
      FileDescriptor standard = Destinations.descriptor(file);
      if (standard != null) {
        OutputStream out = new BufferedOutputStream(new FileOutputStream(standard));
        content.writeTo(out);
        out.flush();
      } else if (Destinations.isStream(file)) {
        try (OutputStream out =
            new BufferedOutputStream(
                Files.newOutputStream(file, StandardOpenOption.WRITE, StandardOpenOption.APPEND))) {
          content.writeTo(out);
        }
      } else {
        replace(Destinations.resolved(file), content);
      }
    } catch (IOException e) {
      throw failure(file, e);
    } catch (UncheckedIOException e) {
      throw failure(file, requireNonNull(e.getCause()));
    }
  }

  private static void replace(Path file, Content<OutputStream> content) throws IOException {
    Path partial = file.resolveSibling("." + UUID.randomUUID() + ".tmp");
    try {
      try (FileChannel channel =
          FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        Destinations.inherit(file, partial);
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        sync(channel, file);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /**
   * Waits for the disk, unless the files are only on their way to a program that is waiting for
   * them.
   */
  static void sync(FileChannel channel, Path file) throws IOException {
    String scratch = System.getProperty(SCRATCH_PROPERTY);
    if (scratch == null || !file.startsWith(scratch)) {
      channel.force(false);
    }
  }

  public static UncheckedIOException failure(Path file, IOException cause) {
    return new UncheckedIOException("cannot write " + file + ": " + Input.explain(cause), cause);
  }

  public static void text(Path file, String text) {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public static void json(Path file, Object value) {
    write(
        file,
        out ->
            out.write(
                (Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n")
                    .getBytes(StandardCharsets.UTF_8)));
  }

  public static void csv(Path file, Content<CsvWriter> content) {
    write(
        file,
        out -> {
          CsvWriter csv =
              CsvWriter.builder()
                  .lineDelimiter(LineDelimiter.LF)
                  .build(out, StandardCharsets.UTF_8);
          content.writeTo(csv);
          csv.flush();
        });
  }

  /** A label that a spreadsheet will not run as a formula. */
  public static String asText(String label) {
    boolean formula =
        !label.isEmpty()
            && "=+-@\t\r".indexOf(label.charAt(0)) >= 0
            && Double.isNaN(Numbers.parse(label, false));
    return formula ? "'" + label : label;
  }

  /** Six significant digits, with no trailing zeros. */
  public static String number(double value) {
    return value == (int) value
        ? Integer.toString((int) value)
        : new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
