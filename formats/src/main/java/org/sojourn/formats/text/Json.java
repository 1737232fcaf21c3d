package org.sojourn.formats.text;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.InputException;

/** A value of a JSON document, whose accessors name the place of whatever is wrong. */
public record Json(JsonNode node, String place) {
  public static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  public static Json read(Path file) throws IOException {
    try (Reader text = new TextFile(file)) {
      return new Json(MAPPER.readTree(text), "");
    } catch (JsonProcessingException e) {
      throw new InputException(
          "%sit is not valid JSON: %s",
          e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr() + ": ",
          e.getOriginalMessage()
              .lines()
              .findFirst()
              .orElse("")
              .replaceAll(" ?\\((start marker|for \\w+ starting) at .*|: enable `.*", ""));
    }
  }

  public boolean has(String key) {
    return node.hasNonNull(key);
  }

  public Json get(String key) {
    String inner = place.isEmpty() ? key : place + "." + key;
    if (!has(key)) {
      throw new InputException("\"%s\" is missing", inner);
    }
    return new Json(node.get(key), inner);
  }

  /** Refuses a key that would otherwise be ignored, as a misspelt one would. */
  public void allowOnly(String... keys) {
    members().keySet().stream()
        .filter(key -> !Arrays.asList(keys).contains(key))
        .findFirst()
        .ifPresent(
            key -> {
              throw new InputException(
                  "the key %s is none of %s", Numbers.quoted(key), Arrays.toString(keys));
            });
  }

  /** Requires a format version that this release knows. */
  public void requireVersion(int newest) {
    int version = get("format_version").whole();
    if (version < 1 || version > newest) {
      throw new InputException(
          "its format_version is %d, but this Sojourn reads 1 to %d; a newer one may read it",
          version, newest);
    }
  }

  public Map<String, Json> members() {
    require(node.isObject(), "an object");
    Map<String, Json> members = new LinkedHashMap<>();
    node.properties()
        .forEach(
            member ->
                members.put(
                    member.getKey(), new Json(member.getValue(), place + "." + member.getKey())));
    return members;
  }

  public Stream<Json> items() {
    require(node.isArray(), "a list");
    return IntStream.range(0, node.size()).mapToObj(this::item);
  }

  public double[] numbers() {
    require(node.isArray(), "a list");
    double[] numbers = new double[node.size()];
    // An item's place is spelled out only if it is wrong, since a list may have millions.
    Arrays.setAll(
        numbers,
        k ->
            node.get(k).isNumber() && Double.isFinite(node.get(k).doubleValue())
                ? node.get(k).doubleValue()
                : item(k).number());
    return numbers;
  }

  public int[] wholes() {
    require(node.isArray(), "a list");
    int[] wholes = new int[node.size()];
    Arrays.setAll(wholes, k -> node.get(k).isInt() ? node.get(k).intValue() : item(k).whole());
    return wholes;
  }

  private Json item(int k) {
    return new Json(node.get(k), place + "[" + k + "]");
  }

  public double number() {
    require(node.isNumber() && Double.isFinite(node.doubleValue()), "a finite number");
    return node.doubleValue();
  }

  public int whole() {
    require(node.isNumber() && node.doubleValue() == node.intValue(), "a whole number below 2^31");
    return node.intValue();
  }

  /** A string as it is, and any other value as JSON. */
  public String label() {
    return node.isTextual() ? node.textValue() : node.toString();
  }

  /** Each label's index, in order. */
  public Map<String, Integer> distinctLabels() {
    Map<String, Integer> indexOf = new LinkedHashMap<>();
    items()
        .forEach(
            item ->
                item.require(
                    indexOf.put(item.label(), indexOf.size()) == null,
                    "a label that is not already used"));
    return indexOf;
  }

  public int indexIn(Map<String, Integer> labels, String what) {
    require(labels.containsKey(label()), what);
    return requireNonNull(labels.get(label()));
  }

  public void require(boolean holds, String what) {
    if (!holds) {
      throw new InputException(
          "%s must be %s, but is %s",
          place.isEmpty() ? "the document" : "\"" + place + "\"",
          what,
          Numbers.quoted(node.toString()));
    }
  }
}
