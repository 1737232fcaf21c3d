package org.sojourn.formats.state;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sojourn.InputException;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Json;

/**
 * States of a model: as {@link LabelledValues}, as the rows of a NumPy array, or as the best state
 * in the JSON of an earlier run.
 */
public final class StateFile {
  private StateFile() {}

  public static List<int[]> read(Path file, List<String> labels, List<List<String>> stateNames) {
    double[][] rows =
        Input.reading(
                file,
                () -> {
                  if (Npy.isNumpy(file)) {
                    return Optional.of(
                        Npy.readAll(file, Integer.MAX_VALUE).values().stream()
                            .flatMap(array -> Arrays.stream(array.rows()))
                            .toArray(double[][]::new));
                  }
                  return Input.head(file).matches("(?s)[^\\w#{]*\\{.*")
                      ? Optional.of(new double[][] {ofRun(Json.read(file), labels)})
                      : Optional.<double[][]>empty();
                })
            .orElseGet(() -> new double[][] {LabelledValues.state(file, labels, stateNames)});
    if (!Arrays.stream(rows)
        .flatMapToDouble(Arrays::stream)
        .allMatch(value -> value == (int) value)) {
      throw new InputException("%s: a state's values must be whole numbers", file);
    }
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(row).mapToInt(value -> (int) value).toArray())
        .toList();
  }

  private static double[] ofRun(Json run, List<String> labels) {
    run.get("labels")
        .require(
            run.get("labels").items().map(Json::label).toList().equals(labels),
            "this model's labels");
    return run.get("best").get("state").numbers();
  }
}
