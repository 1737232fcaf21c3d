package org.sojourn.formats.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.sojourn.InputException;
import org.sojourn.formats.text.Numbers;

/**
 * What an .npz holds beside its matrix.
 *
 * @param reading how they were taken, to follow the matrix's convention
 */
record ExtraArrays(double[] linear, double offset, String reading) {
  private static final Pattern LINEAR =
      Pattern.compile(
          "(?i)[hqbcl]|h_?vec(tor)?|lin(ear)?(["
              + " _]\\w+)?|bias(es)?|((local|external)_)?fields?|arr_[01]");
  private static final String WITH_VECTOR = "matrix+vector";

  /** From the arrays that are not among the matrix's own. */
  static ExtraArrays of(
      Map<String, Npy.Array> arrays, Collection<String> own, int size, String format) {
    List<Map.Entry<String, Npy.Array>> extras =
        arrays.entrySet().stream().filter(entry -> !own.contains(entry.getKey())).toList();
    Predicate<Map.Entry<String, Npy.Array>> isOffset =
        entry -> entry.getValue().dimensions() == 0 && entry.getKey().equalsIgnoreCase("offset");
    Predicate<Map.Entry<String, Npy.Array>> isLinear =
        entry ->
            entry.getValue().dimensions() == 1
                && (format.equals(WITH_VECTOR)
                    || (LINEAR.matcher(entry.getKey()).matches()
                        && entry.getValue().kind() != 'b'));
    List<Map.Entry<String, Npy.Array>> offsets = atMostOne(extras, isOffset, "offset");
    List<Map.Entry<String, Npy.Array>> vectors = atMostOne(extras, isLinear, "linear terms");
    List<String> others =
        extras.stream().filter(isOffset.or(isLinear).negate()).map(Map.Entry::getKey).toList();
    if (!others.isEmpty() && !format.startsWith("matrix")) {
      throw new InputException(
          "beside its matrix it holds %s, which may or may not be part of the model; give --format"
              + " matrix to leave that out, or --format %s to take a vector as the linear terms",
          others, WITH_VECTOR);
    }
    return new ExtraArrays(
        vectors.isEmpty() ? new double[size] : vectors.get(0).getValue().values(),
        offsets.isEmpty() ? 0 : Arrays.stream(offsets.get(0).getValue().values()).sum(),
        (vectors.isEmpty() ? "" : "; h is the array " + Numbers.quoted(vectors.get(0).getKey()))
            + (others.isEmpty() ? "" : "; " + others + " left out"));
  }

  private static List<Map.Entry<String, Npy.Array>> atMostOne(
      List<Map.Entry<String, Npy.Array>> extras,
      Predicate<Map.Entry<String, Npy.Array>> test,
      String role) {
    List<Map.Entry<String, Npy.Array>> found = extras.stream().filter(test).toList();
    if (found.size() > 1) {
      throw new InputException(
          "each of %s could be the %s; save only one",
          found.stream().map(Map.Entry::getKey).toList(), role);
    }
    return found;
  }
}
