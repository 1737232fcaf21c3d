package org.sojourn.formats.text;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipException;
import org.sojourn.InputException;
import org.tukaani.xz.XZIOException;

/** Opens users' files, and puts the file's name on whatever goes wrong in reading them. */
public final class Input {
  public static final Path STANDARD_INPUT = Path.of("-");

  private static final ThreadLocal<Unpacked> UNPACKED = new ThreadLocal<>();
  private static final ThreadLocal<Set<String>> TITLES = new ThreadLocal<>();
  private static final int SNIFFED_BYTES = 512;
  private static final int NAMED_TITLES = 3;

  /** Work on a file. */
  @FunctionalInterface
  public interface Reading<T> {
    T run() throws IOException;
  }

  private Input() {}

  /** Runs a reader, turning every failure into one message that starts with the file. */
  public static <T> T reading(Path file, Reading<T> reading) {
    Unpacked outer = UNPACKED.get();
    if (outer == null) {
      TITLES.set(new LinkedHashSet<>());
    }
    try (Unpacked own = new Unpacked()) {
      UNPACKED.set(own);
      return reading.run();
    } catch (InputException e) {
      throw new InputException("%s: %s", file, e.getMessage());
    } catch (IOException e) {
      throw new InputException("%s: %s", file, explain(e));
    } catch (UncheckedIOException e) {
      throw new InputException("%s: %s", file, explain(requireNonNull(e.getCause())));
    } finally {
      UNPACKED.set(outer);
    }
  }

  public static void skippedTitle(String line) {
    TITLES.get().add(Numbers.quoted(line.strip()));
  }

  /** A clause on the lines that were taken for titles while {@link #reading}, or nothing. */
  public static String skippedTitles() {
    List<String> titles = List.copyOf(TITLES.get());
    return titles.isEmpty()
        ? ""
        : "; "
            + String.join(", ", titles.subList(0, Math.min(titles.size(), NAMED_TITLES)))
            + (titles.size() > NAMED_TITLES
                ? " and " + (titles.size() - NAMED_TITLES) + " more"
                : "")
            + (titles.size() == 1 ? " taken for a title" : " taken for titles");
  }

  /** The same as a line of its own, for the file that was read last. */
  public static Optional<String> titleNote(Path file) {
    return Optional.of(skippedTitles())
        .filter(clause -> !clause.isEmpty())
        .map(clause -> file + ":" + clause.substring(1));
  }

  /** Where a file's plain bytes are, while {@link #reading} it. */
  public static Path plain(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException("it is a folder, not a file");
    }
    return requireNonNull(UNPACKED.get()).of(file);
  }

  public static boolean isPipe(Path file) {
    return file.equals(STANDARD_INPUT)
        || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
  }

  /** Of what was read from a pipe. */
  public static long checksumOfPipe(Path pipe) {
    return Unpacked.PIPE_CHECKSUMS.getOrDefault(pipe, 0L);
  }

  /** The end of a file's name in lower case, before any ".gz" or ".xz". */
  public static String extension(Path file) {
    return file.toString()
        .toLowerCase(Locale.ROOT)
        .replaceFirst("\\.[gx]z$", "")
        .replaceFirst("(?s)^.*\\.", "");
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
    } else if (e instanceof ZipException || e instanceof XZIOException) {
      return "the archive is truncated or damaged (" + e.getMessage() + ")";
    } else if (e instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return String.valueOf(e.getMessage());
  }

  /** The file's first bytes, one to a character. */
  public static String head(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(plain(file))) {
      return new String(in.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
    }
  }
}
