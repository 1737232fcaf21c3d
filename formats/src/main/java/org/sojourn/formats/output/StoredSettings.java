package org.sojourn.formats.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.sojourn.InputException;
import org.sojourn.formats.text.Input;

/** The settings that a stored run was made with, which a later command must repeat. */
public final class StoredSettings {
  private StoredSettings() {}

  /** Refuses, by name, every setting that differs. One that is absent counts as not given. */
  public static void requireSame(JsonNode stored, Map<String, String> given, String remedy) {
    Set<String> names = new TreeSet<>(given.keySet());
    stored.fieldNames().forEachRemaining(names::add);
    String absent = "not given";
    String differences =
        names.stream()
            .filter(
                name -> !stored.path(name).asText(absent).equals(given.getOrDefault(name, absent)))
            .map(
                name ->
                    name
                        + " was "
                        + stored.path(name).asText(absent)
                        + " and is now "
                        + given.getOrDefault(name, absent))
            .collect(Collectors.joining("; "));
    if (!differences.isEmpty()) {
      throw new InputException("it was made with other settings (%s); %s", differences, remedy);
    }
  }

  /** A short digest of a file's content, so that it may move but not change. */
  public static String digest(Path file) {
    if (Input.isPipe(file)) {
      return Long.toHexString(Input.checksumOfPipe(file));
    }
    return Input.reading(
        file,
        () -> {
          MessageDigest sha = sha256();
          try (InputStream in = new DigestInputStream(Files.newInputStream(file), sha)) {
            in.transferTo(OutputStream.nullOutputStream());
          }
          return shortHex(sha.digest());
        });
  }

  /** Sixteen hexadecimal digits that follow from the text alone. */
  public static String digest(String text) {
    return shortHex(sha256().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static String shortHex(byte[] digest) {
    return HexFormat.of().formatHex(digest, 0, Long.BYTES);
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }
}
