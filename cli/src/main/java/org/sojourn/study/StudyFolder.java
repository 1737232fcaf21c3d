package org.sojourn.study;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.output.StoredSettings;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Json;

/**
 * A study on disk. Each run is one file that appears whole or not at all, so shards need no locks,
 * and a killed study neither loses nor doubles a run.
 */
public final class StudyFolder {
  private static final int FORMAT_VERSION = 1;

  final Path path;
  final String digest;
  private final Design design;

  private StudyFolder(Path path, Design design) {
    this.path = path;
    this.design = design;
    digest = StoredSettings.digest(design.settings().toString());
  }

  /** Creates the folder, or checks that it holds this design. */
  public static StudyFolder open(Path path, Design design) {
    Path manifest = path.resolve("study.json");
    if (Files.isRegularFile(path)) {
      throw new InputException("%s: it is a file, not a folder", path);
    }
    // Checked in this order, since another shard may be writing all of these.
    if (Stream.of("runs.csv", "summary.csv", "report.html", "figure.png", "figure.svg")
            .anyMatch(name -> Files.exists(path.resolve(name)))
        && !Files.exists(manifest)) {
      throw new InputException(
          "%s: it holds files that a study would overwrite, and no study.json; choose another"
              + " folder",
          path);
    }
    StudyFolder folder = new StudyFolder(path, design);
    if (!Files.exists(manifest)) {
      folder.create("runs");
      Output.json(
          manifest,
          new TreeMap<>(Map.of("format_version", FORMAT_VERSION, "settings", design.settings())));
    }
    return Input.reading(
        manifest,
        () -> {
          Json stored = Json.read(manifest);
          stored.requireVersion(FORMAT_VERSION);
          StoredSettings.requireSame(
              stored.get("settings").node(),
              design.settings(),
              "repeat them, or use another folder");
          folder.create("runs");
          return folder;
        });
  }

  Path create(String name) {
    try {
      return Files.createDirectories(path.resolve(name));
    } catch (IOException e) {
      throw Output.failure(path.resolve(name), e);
    }
  }

  /** The places, in the design's list, of the runs that have no file yet. */
  public List<Integer> missing() {
    return IntStream.range(0, design.tasks.size())
        .filter(k -> !Files.exists(file(design.tasks.get(k))))
        .boxed()
        .toList();
  }

  void save(Task task, Outcome outcome) {
    Output.json(file(task), outcome);
  }

  @Nullable Outcome load(Task task) {
    Path file = file(task);
    return !Files.exists(file)
        ? null
        : Input.reading(
            file,
            () -> {
              try {
                Outcome outcome =
                    Json.MAPPER
                        .readerFor(Outcome.class)
                        .with(
                            com.fasterxml.jackson.databind.DeserializationFeature
                                .FAIL_ON_MISSING_CREATOR_PROPERTIES)
                        .readValue(file.toFile());
                if (outcome == null || !digest.equals(outcome.study())) {
                  throw new InputException(
                      "it was run with other settings; delete it to run it again");
                }
                return outcome;
              } catch (JsonProcessingException e) {
                throw new InputException("it is damaged; delete it to run it again");
              }
            });
  }

  private Path file(Task task) {
    return path.resolve("runs").resolve(task.name() + ".json");
  }
}
