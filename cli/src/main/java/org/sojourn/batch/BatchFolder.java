package org.sojourn.batch;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.engine.Workers;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.output.StoredSettings;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Json;
import org.sojourn.report.Progress;

/**
 * A batch on disk. Each run is one file that appears whole or not at all, so shards need no locks,
 * and a killed command neither loses nor doubles a run.
 */
public final class BatchFolder {
  private static final int FORMAT_VERSION = 1;

  public final Path path;
  public final String digest;
  final Batch batch;

  private BatchFolder(Path path, Batch batch) {
    this.path = path;
    this.batch = batch;
    digest = StoredSettings.digest(batch.settings().toString());
  }

  /** Creates the folder, or checks that it holds this batch. */
  public static BatchFolder open(Path path, Batch batch) {
    Path manifest = path.resolve(batch.command() + ".json");
    if (Files.isRegularFile(path)) {
      throw new InputException("%s: it is a file, not a folder", path);
    }
    // Checked in this order, since another shard may be writing all of these.
    if (batch.outputs().stream().anyMatch(name -> Files.exists(path.resolve(name)))
        && !Files.exists(manifest)) {
      throw new InputException(
          "%s: it holds files that a %s would overwrite, and no %2$s.json; choose another"
              + " folder",
          path, batch.command());
    }
    BatchFolder folder = new BatchFolder(path, batch);
    if (!Files.exists(manifest)) {
      folder.create("runs");
      Output.json(
          manifest,
          new TreeMap<>(Map.of("format_version", FORMAT_VERSION, "settings", batch.settings())));
    }
    return Input.reading(
        manifest,
        () -> {
          Json stored = Json.read(manifest);
          stored.requireVersion(FORMAT_VERSION);
          StoredSettings.requireSame(
              stored.get("settings").node(),
              batch.settings(),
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

  /** The places, in the batch's list, of the runs that have no file yet. */
  public List<Integer> missing() {
    return IntStream.range(0, batch.runs().size())
        .filter(k -> !Files.exists(file(batch.runs().get(k))))
        .boxed()
        .toList();
  }

  /** Makes a shard's missing runs, with a progress bar, and saves each as JSON when it ends. */
  public void run(Shard shard, int threads, IntFunction<Object> maker) {
    Set<Integer> missing = Set.copyOf(missing());
    List<Integer> due =
        batch.order().stream()
            .filter(k -> missing.contains(k) && Shard.indexOf(k, shard.count()) == shard.index())
            .toList();
    AtomicLong done = new AtomicLong();
    try (Workers workers = new Workers(threads);
        Progress progress = new Progress(batch.command(), 0, due.size())) {
      workers.forEach(
          due.size(),
          k -> {
            Output.json(file(batch.runs().get(due.get(k))), maker.apply(due.get(k)));
            progress.show(done.incrementAndGet(), "");
          });
    }
  }

  /**
   * A run, or null if it has no file yet. Each holds the {@link #digest} that it was made under.
   */
  public <T> @Nullable T load(String run, Class<T> type, Function<T, String> digestOf) {
    Path file = file(run);
    return !Files.exists(file)
        ? null
        : Input.reading(
            file,
            () -> {
              try {
                T outcome =
                    Json.MAPPER
                        .readerFor(type)
                        .with(
                            com.fasterxml.jackson.databind.DeserializationFeature
                                .FAIL_ON_MISSING_CREATOR_PROPERTIES)
                        .readValue(file.toFile());
                if (outcome == null || !digest.equals(digestOf.apply(outcome))) {
                  throw new InputException(
                      "it was run with other settings; delete it to run it again");
                }
                return outcome;
              } catch (JsonProcessingException e) {
                throw new InputException("it is damaged; delete it to run it again");
              }
            });
  }

  private Path file(String run) {
    return path.resolve("runs").resolve(run + ".json");
  }
}
