package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sojourn.tests.ReadersTest.DIMOD;
import static org.sojourn.tests.ReadersTest.GSET;
import static org.sojourn.tests.ReadersTest.MATRIX;
import static org.sojourn.tests.ReadersTest.SPIKES;
import static org.sojourn.tests.ReadersTest.TABLE;
import static org.sojourn.tests.ReadersTest.TEXTS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sojourn.InputException;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.state.Evidence;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.study.Published;
import org.sojourn.target.Target;

/** No damaged file gives a stack trace or a hang. */
class FuzzTest {
  @TempDir Path folder;
  private int trials = 100;

  @Tag("long")
  @Test
  void soDoManyMore() throws IOException {
    trials = 1000;
    fuzzedFilesYieldOnlyAResultOrAMessage();
  }

  private Path file(byte[] content) {
    try {
      return Files.write(folder.resolve("input"), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void fuzzedFilesYieldOnlyAResultOrAMessage() throws IOException {
    List<byte[]> models =
        new ArrayList<>(
            List.of(
                Npz.array("<f4", false, "4, 4", MATRIX),
                Npz.weights(Npz.array("<f8", false, "2, 2", 0, 1, 1, 0)),
                Files.readAllBytes(Path.of("../examples/loss-network.json")),
                Files.readAllBytes(Path.of("../examples/hard-core.json")),
                Files.readAllBytes(Path.of("src/test/resources/format-1/model.json"))));
    models.add(Npz.archive(FieldFilesTest.SPARSE));
    models.add(FieldFilesTest.gzip(GSET.getBytes(StandardCharsets.UTF_8)));
    Stream.of(
            TEXTS.values().stream(),
            Stream.of(DIMOD, GSET, FieldFilesTest.NETWORK),
            FieldFilesTest.QUBOS.values().stream())
        .flatMap(texts -> texts)
        .forEach(text -> models.add(text.getBytes(StandardCharsets.UTF_8)));
    models.forEach(
        model ->
            fuzz(
                model,
                file ->
                    Sojourn.sample(
                        ModelFile.read(file, model[0] == '3' ? null : "binary", null).at(1),
                        new Options().sampler(SamplerKind.GIBBS).steps(3).chains(2).threads(1))));
    fuzz(models.get(1), Npy::readWeights);
    fuzz(Npz.array("<i8", false, "3, 2", 0, 1, 1, 1, 0, 0), file -> DataTable.read(file, null));
    fuzz(
        "id,a,b,freq\n1,0,1,3\n2,1,1,4\n5,0,0,2\nTotal,1,2,9\n".getBytes(StandardCharsets.UTF_8),
        file -> DataTable.read(file, null));
    Stream.of(
            "channel,unit,t_ms\n1,1,5\n2,1,170\n1,2,420\n",
            "0.1,0.15\n0.3,0.45\n0.7,\n",
            "2\t0.1\n1\t0.35\n2\t0.6\n")
        .forEach(
            text ->
                fuzz(
                    text.getBytes(StandardCharsets.UTF_8),
                    file -> DataTable.ofSpikes(file, 0.1, false)));
    fuzz(
        TABLE.replace(' ', ',').getBytes(StandardCharsets.UTF_8),
        file -> DataTable.read(file, null));
    fuzz(
        SPIKES.replace(' ', ',').getBytes(StandardCharsets.UTF_8),
        file -> DataTable.ofSpikes(file, 0.1, false));
    fuzz(
        "2 0 1 3 0\n".getBytes(StandardCharsets.UTF_8),
        file -> new Evidence(Target.poisson(1, 4)).read(file));
    fuzz(
        "model,scale,sampler,ess\nising,1,point,5\n".getBytes(StandardCharsets.UTF_8),
        Published::read);
  }

  private void fuzz(byte[] clean, Consumer<Path> reader) {
    Randomness random = new Randomness(clean.length, 0);
    String[] pieces = {
      "",
      "",
      "\n",
      " ",
      ",",
      ";",
      "\"",
      "-",
      "0",
      "9",
      "1e999",
      "99999999999",
      "x",
      "[",
      "}",
      "null",
      "\0",
      "\u00ff",
      "#",
      "."
    };
    int refusals = 0;
    for (int trial = 0; trial < trials; trial++) {
      StringBuilder text = new StringBuilder(new String(clean, StandardCharsets.ISO_8859_1));
      for (int edits = 1 + random.below(3); edits > 0 && text.length() > 0; edits--) {
        int at = random.below(text.length());
        text.replace(
            at,
            random.below(20) == 0 ? text.length() : at + random.below(3),
            pieces[random.below(pieces.length)]);
      }
      try {
        reader.accept(file(text.toString().getBytes(StandardCharsets.ISO_8859_1)));
      } catch (InputException refusal) {
        assertThat(refusal.getMessage())
            .as(text.toString())
            .isNotBlank()
            .doesNotContain("Exception", "\n")
            .doesNotEndWith("null");
        refusals++;
      } catch (RuntimeException crash) {
        throw new AssertionError(text.toString(), crash);
      }
    }
    assertThat(refusals).isPositive();
  }
}
