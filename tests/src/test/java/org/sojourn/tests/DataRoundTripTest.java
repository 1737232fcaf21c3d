package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sojourn.tests.Spelling.pick;
import static org.sojourn.tests.Spelling.row;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.data.Hints;
import org.sojourn.formats.state.LabelledValues;
import org.sojourn.formats.state.StateFile;
import org.sojourn.kernel.random.Randomness;

/**
 * Random recordings, tables, starts and weights are written in each layout and are read back the
 * same.
 */
class DataRoundTripTest {
  private static final int UNITS = 3;
  private static final int TICKS_IN_A_BIN = 10;

  /** Its times are whole milliseconds, so a tenth of them lie on the edges of the bins. */
  private record Recording(List<List<Integer>> ticks, long clockSeconds, Spelling spelling) {
    static Recording of(Randomness random, long clockSeconds) {
      return new Recording(
          IntStream.range(0, UNITS)
              .mapToObj(
                  unit ->
                      IntStream.concat(
                              IntStream.of(3 + unit, 4001 + unit),
                              IntStream.generate(() -> 10 + random.below(3980))
                                  .limit(60 + random.below(40)))
                          .distinct()
                          .sorted()
                          .boxed()
                          .toList())
              .toList(),
          clockSeconds,
          Spelling.random(random));
    }

    double seconds(int tick) {
      return BigDecimal.valueOf(1000 * clockSeconds + tick, 3).doubleValue();
    }

    List<List<Object>> listed(
        List<Object> header, BiFunction<Integer, Integer, List<Object>> line) {
      return Stream.concat(
              Stream.of(header),
              IntStream.range(0, UNITS)
                  .boxed()
                  .flatMap(unit -> ticks.get(unit).stream().map(tick -> line.apply(tick, unit))))
          .toList();
    }

    int[][] counts() {
      int[][] counts = new int[400][UNITS];
      for (int unit = 0; unit < UNITS; unit++) {
        for (int tick : ticks.get(unit)) {
          if (tick < 4000) {
            counts[tick / TICKS_IN_A_BIN][unit]++;
          }
        }
      }
      return counts;
    }

    int[][] read(List<List<Object>> rows, Path epochs) throws IOException {
      return DataTable.of(
              spelling.write("csv", rows),
              TICKS_IN_A_BIN / 1000.0,
              new Hints(null, null, List.of(), List.of(), null, null, null, Map.of(), epochs))
          .rows();
    }

    void assertIsRead(List<List<Object>> rows) throws IOException {
      assertThat(read(rows, null))
          .as("%s %s", spelling, rows.subList(0, 3))
          .isDeepEqualTo(counts());
    }
  }

  @Property(tries = 40, seed = "1")
  void listsOfSpikesOnAnyClock(@ForAll long seed) throws IOException {
    Randomness random = new Randomness(seed, 0);
    Recording own = Recording.of(random, pick(random, 0L, 40_000L, 1_700_000_000L));
    own.assertIsRead(own.listed(row("time", "unit"), (tick, unit) -> row(own.seconds(tick), unit)));
    own.assertIsRead(
        own.listed(
            row("Neuron", "time_ms"),
            (tick, unit) -> row("n" + unit, 1000 * own.clockSeconds + tick)));
    List<List<Object>> joined =
        new ArrayList<>(
            own.listed(
                row("sender", "time_ms"),
                (tick, unit) -> row(unit, 1000.0 * own.clockSeconds + tick)));
    joined.add(1 + own.ticks.get(0).size(), joined.get(0));
    own.assertIsRead(joined);
  }

  @Property(tries = 40, seed = "2")
  void timesInSinglePrecision(@ForAll long seed) throws IOException {
    Randomness random = new Randomness(seed, 0);
    Recording own = Recording.of(random, pick(random, 0L, 100L, 3000L));
    own.assertIsRead(
        own.listed(
            row("time", "unit"), (tick, unit) -> row((double) (float) own.seconds(tick), unit)));
    MathContext digits = new MathContext(pick(random, 9, 12, 15));
    own.assertIsRead(
        own.listed(
            row("time", "unit"),
            (tick, unit) ->
                row(new BigDecimal((float) own.seconds(tick), digits).doubleValue(), unit)));
  }

  @Property(tries = 10, seed = "7")
  void timesFromWhichALateStartWasSubtracted(@ForAll long seed) throws IOException {
    Randomness random = new Randomness(seed, 0);
    Recording own = Recording.of(random, pick(random, 40_000L, 1_700_000_000L));
    own.assertIsRead(
        own.listed(
            row("time", "unit"), (tick, unit) -> row(own.seconds(tick) - own.clockSeconds, unit)));
  }

  @Property(tries = 20, seed = "8")
  void suchTimesInFewerDigits(@ForAll long seed) throws IOException {
    Randomness random = new Randomness(seed, 0);
    Recording own = Recording.of(random, 0);
    double start = pick(random, 100.0, 126.0, 1000.3);
    int decimals = pick(random, 7, 9);
    for (DoubleUnaryOperator stored :
        List.<DoubleUnaryOperator>of(
            time -> rounded(time + 1.7e9 - 1.7e9, decimals),
            time -> (float) (time + start) - (float) start,
            time -> rounded((float) (time + start) - (float) start, decimals))) {
      own.assertIsRead(
          own.listed(
              row("time", "unit"),
              (tick, unit) -> row(stored.applyAsDouble(own.seconds(tick)), unit)));
    }
  }

  private static double rounded(double time, int decimals) {
    return BigDecimal.valueOf(time).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
  }

  /** Half of the spikes are on the last tick up to an edge, where any slack would move them. */
  @Property(tries = 20, seed = "9")
  void timesOnABinaryClockStayInTheirBins(@ForAll long seed) throws IOException {
    Randomness random = new Randomness(seed, 0);
    int rate = pick(random, 256, 1024, 32_768, 131_072);
    int[][] counts = new int[400][1];
    List<List<Object>> rows =
        new ArrayList<>(List.of(row("time", "unit"), row(0.0, 0), row(4.0, 0)));
    counts[0][0]++;
    for (int bin = 1; bin < 400; bin++) {
      int tick = bin % 2 == 0 ? bin * rate / 100 : random.below(4 * rate);
      counts[tick * 100 / rate][0]++;
      rows.add(row((double) tick / rate, 0));
    }
    assertThat(Recording.of(random, 0).read(rows, null)).as("%d Hz", rate).isDeepEqualTo(counts);
  }

  @Property(tries = 10, seed = "10")
  void physFolders(@ForAll long seed, @ForAll boolean byTemplate) throws IOException {
    Randomness random = new Randomness(seed, 0);
    Recording own = Recording.of(random, pick(random, 0L, 40_000L));
    int perTick = pick(random, 20, 25, 30);
    List<int[]> spikes = new ArrayList<>(List.of(new int[] {2000, UNITS}));
    IntStream.range(0, UNITS)
        .forEach(unit -> own.ticks.get(unit).forEach(tick -> spikes.add(new int[] {tick, unit})));
    spikes.sort(Comparator.comparingInt(spike -> spike[0]));
    String shape = spikes.size() + pick(random, ",", ", 1");
    Path folder = Files.createTempDirectory("phy");
    folder.toFile().deleteOnExit();
    Map<String, byte[]> files =
        Map.of(
            "params.py",
            ("sample_rate = " + 1000.0 * perTick).getBytes(StandardCharsets.UTF_8),
            "cluster_group.tsv",
            pick(random, "cluster_id\tgroup\n0\tgood\n3\tnoise", "\tgroup\tcluster_id\n0\tnoise\t3")
                .getBytes(StandardCharsets.UTF_8),
            "spike_times.npy",
            Npz.array(
                "<i8",
                false,
                shape,
                spikes.stream()
                    .mapToDouble(spike -> perTick * (1000.0 * own.clockSeconds + spike[0]))
                    .toArray()),
            byTemplate ? "spike_templates.npy" : "spike_clusters.npy",
            Npz.array(
                pick(random, "<i8", "<i2"),
                false,
                shape,
                spikes.stream().mapToDouble(spike -> spike[1]).toArray()));
    for (var file : files.entrySet()) {
      Files.write(folder.resolve(file.getKey()), file.getValue()).toFile().deleteOnExit();
    }
    assertThat(DataTable.ofSpikes(folder, TICKS_IN_A_BIN / 1000.0, false).rows())
        .isDeepEqualTo(own.counts());
  }

  @Property(tries = 40, seed = "3")
  void aRowOrAColumnForEachUnit(@ForAll long seed) throws IOException {
    Randomness random = new Randomness(seed, 0);
    Recording own = Recording.of(random, 0);
    own.assertIsRead(
        own.ticks.stream().map(train -> row(train.stream().map(own::seconds).toList())).toList());
    Object padding =
        own.spelling.separator().equals(" ")
            ? pick(random, 0.0, "NaN")
            : pick(random, 0.0, "NaN", "");
    int longest = own.ticks.stream().mapToInt(List::size).max().orElseThrow();
    own.assertIsRead(
        Stream.concat(
                Stream.of(pick(random, row("a", "b", "c"), row(3, 7, 12))),
                IntStream.range(0, longest)
                    .mapToObj(
                        k ->
                            row(
                                own.ticks.stream()
                                    .map(
                                        train ->
                                            k < train.size()
                                                ? (Object) own.seconds(train.get(k))
                                                : padding)
                                    .toList())))
            .toList());
  }

  @Property(tries = 40, seed = "4")
  void epochs(@ForAll long seed) throws IOException {
    Randomness random = new Randomness(seed, 0);
    Recording own = Recording.of(random, pick(random, 0L, 40_000L));
    int[] edges =
        IntStream.generate(() -> TICKS_IN_A_BIN * random.below(400))
            .distinct()
            .limit(4)
            .sorted()
            .toArray();
    int[][] expected =
        IntStream.range(0, 400)
            .filter(
                bin ->
                    Arrays.stream(edges).filter(edge -> edge <= TICKS_IN_A_BIN * bin).count() % 2
                        == 1)
            .mapToObj(bin -> own.counts()[bin])
            .toArray(int[][]::new);
    Map<List<Object>, BiFunction<Integer, Integer, List<Object>>> layouts =
        Map.of(
            row(),
            (from, to) -> row(own.seconds(from), own.seconds(to)),
            row("Stop", "Start"),
            (from, to) -> row(own.seconds(to), own.seconds(from)),
            row("onset", "duration", "trial_type"),
            (from, to) -> row(own.seconds(from), (to - from) / 1000.0, "go"),
            row("starttime", "endtime"),
            (from, to) -> row(own.seconds(from), own.seconds(to)),
            row("onset", "duration", "stim_off"),
            (from, to) -> row(own.seconds(from), (to - from) / 1000.0, 1.0),
            row("duration_ms", "start_s"),
            (from, to) -> row(to - from, own.seconds(from)));
    Spelling spelling = Spelling.random(random);
    for (var layout : layouts.entrySet()) {
      List<List<Object>> rows =
          List.of(
              layout.getKey(),
              layout.getValue().apply(edges[0], edges[1]),
              layout.getValue().apply(edges[2], edges[3]));
      assertThat(
              own.read(
                  own.listed(row("time", "unit"), (tick, unit) -> row(own.seconds(tick), unit)),
                  spelling.write("csv", rows)))
          .as("%s %s", spelling, rows)
          .isDeepEqualTo(expected);
    }
  }

  @Property(tries = 40, seed = "5")
  void tables(@ForAll long seed, @ForAll boolean named) throws IOException {
    Randomness random = new Randomness(seed, 0);
    int[][] counts =
        Stream.generate(() -> IntStream.generate(() -> random.below(4)).limit(4).toArray())
            .limit(30)
            .toArray(int[][]::new);
    List<List<Object>> rows =
        Stream.concat(
                Stream.of(named ? row("a", "b", "c", "d") : row()),
                Arrays.stream(counts).map(own -> row(Arrays.stream(own).boxed().toList())))
            .toList();
    Spelling spelling = Spelling.random(random);
    assertThat(DataTable.read(spelling.write("csv", rows), null).rows())
        .as("%s", spelling)
        .isDeepEqualTo(counts);
  }

  @Property(tries = 60, seed = "6")
  void startsAndWeights(@ForAll long seed, @ForAll boolean named) throws IOException {
    Randomness random = new Randomness(seed, 0);
    List<String> labels =
        IntStream.range(0, 4 + random.below(5)).mapToObj(v -> (named ? "x" : "") + v).toList();
    List<Double> weights = labels.stream().map(label -> random.below(9) - 4.25).toList();
    List<Integer> state = labels.stream().map(label -> 2 * random.below(2) - 1).toList();
    Spelling spelling = Spelling.random(random);
    // "x4 0,75" reads as the label "x4 0" and the value 75, and is refused.
    Assume.that(!(named && spelling.decimalComma() && spelling.separator().equals(" ")));
    for (List<List<Object>> rows : layouts(labels, weights)) {
      assertThat(
              LabelledValues.weights(
                  spelling.write("txt", rows), labels, LabelledValues.Reading.UNKNOWN))
          .as("%s %s", spelling, rows)
          .containsExactly(weights.toArray(Double[]::new));
    }
    for (List<List<Object>> rows : layouts(labels, state)) {
      assertThat(StateFile.read(spelling.write("txt", rows), labels, List.of()).get(0))
          .as("%s %s", spelling, rows)
          .containsExactly(state.toArray(Integer[]::new));
    }
  }

  private static List<List<List<Object>>> layouts(List<String> labels, List<?> values) {
    List<Integer> backwards =
        IntStream.range(0, labels.size()).mapToObj(v -> labels.size() - 1 - v).toList();
    return List.of(
        List.of(row(values)),
        List.of(row(labels), row(values)),
        Stream.concat(
                Stream.of(row(values.size())),
                backwards.stream().map(v -> row(labels.get(v), values.get(v))))
            .toList(),
        Stream.concat(
                Stream.of(row("value", "label")),
                backwards.stream().map(v -> row(values.get(v), labels.get(v))))
            .toList(),
        backwards.stream().map(v -> row(labels.get(v) + "=" + values.get(v))).toList());
  }
}
