package org.sojourn.formats.data;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sojourn.InputException;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/** The folder that Kilosort and Phy write. Its params.py is read as text, and never run. */
final class PhyFolder {
  private static final Pattern SAMPLE_RATE = Pattern.compile("(?m)^sample_rate\\s*=\\s*(\\S+)");

  /** The files of curation labels, newest layout first. */
  private static final List<String> CURATION =
      List.of("cluster_group.tsv", "cluster_info.tsv", "cluster_groups.csv");

  private PhyFolder() {}

  /** Each cluster's label, in lower case. */
  private static Map<String, String> curation(Path folder) {
    Path file =
        CURATION.stream()
            .map(folder::resolve)
            .filter(Files::isRegularFile)
            .findFirst()
            .orElse(null);
    if (file == null) {
      return Map.of();
    }
    return Input.reading(file, () -> labelsIn(file));
  }

  private static Map<String, String> labelsIn(Path file) throws IOException {
    Map<String, String> labels = new HashMap<>();
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row top = csv.nextFilled();
      int id = top == null ? -1 : column(top, "cluster_id", "id", "cluster");
      // Kilosort writes its own labels under this file's name, until Phy replaces them.
      int group = top == null ? -1 : column(top, "group", "kslabel");
      if (top != null && (id < 0 || group < 0)) {
        throw new InputException("line %d: expected the columns cluster_id and group", top.line());
      }
      for (CsvRows.Row row = csv.nextFilled(); row != null; row = csv.nextFilled()) {
        double cluster =
            Numbers.finite(id < row.size() ? row.get(id) : "", csv.hasDecimalComma(), row.line());
        labels.put(
            Long.toString((long) cluster),
            group < row.size() ? row.get(group).toLowerCase(Locale.ROOT) : "");
      }
    }
    return labels;
  }

  /** The place of the first of these names that the header has, or −1. */
  private static int column(CsvRows.Row header, String... names) {
    List<String> lower =
        header.cells().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    return Arrays.stream(names)
        .mapToInt(lower::indexOf)
        .filter(place -> place >= 0)
        .findFirst()
        .orElse(-1);
  }

  static SpikeTimes read(Path folder, Hints hints, double bin) throws IOException {
    Path parameters = folder.resolve("params.py");
    Matcher stated =
        SAMPLE_RATE.matcher(
            Files.isRegularFile(parameters)
                ? Files.readString(parameters, StandardCharsets.ISO_8859_1)
                : "");
    double[] times = Npy.readValues(folder.resolve("spike_times.npy"));
    // Until Phy has saved clusters, each template is one.
    boolean byTemplate =
        !Files.exists(folder.resolve("spike_clusters.npy"))
            && Files.exists(folder.resolve("spike_templates.npy"));
    double[] clusters =
        Npy.readValues(folder.resolve(byTemplate ? "spike_templates.npy" : "spike_clusters.npy"));
    double rate =
        hints.ticksPerSecond() != null
            ? hints.ticksPerSecond()
            : stated.find() ? Numbers.parse(stated.group(1), false) : Double.NaN;
    if (!(rate > 0)) {
      throw new InputException(
          "no params.py beside its times gives a sample_rate; %s", SpikeFile.RATE_REMEDY);
    }
    if (times.length != clusters.length) {
      throw new InputException(
          "it has %,d spike times, but %,d clusters", times.length, clusters.length);
    }
    Map<String, String> labels = curation(folder);
    Map<Boolean, List<String>> byNoise =
        Arrays.stream(clusters)
            .distinct()
            .sorted()
            .mapToObj(cluster -> Long.toString((long) cluster))
            .collect(
                Collectors.partitioningBy(
                    name -> "noise".equals(labels.get(name)) && !hints.columns().contains(name)));
    List<String> noise = requireNonNull(byNoise.get(true));
    long multiple =
        requireNonNull(byNoise.get(false)).stream()
            .filter(name -> "mua".equals(labels.get(name)))
            .count();
    SpikeTimes spikes =
        new SpikeTimes(
            bin,
            rate,
            true,
            (byTemplate ? "Phy's templates" : "Phy's clusters")
                + (noise.isEmpty()
                    ? ""
                    : ", with "
                        + noise.size()
                        + " marked noise left out: "
                        + Numbers.quoted(String.join(" ", noise)))
                + (multiple == 0 ? "" : ", with " + multiple + " marked mua kept"));
    Set<String> left = Set.copyOf(noise);
    for (int k = 0; k < times.length; k++) {
      String name = Long.toString((long) clusters[k]);
      if (!left.contains(name)) {
        spikes.add(times[k], List.of(name), List.of(), k + 1L);
      }
    }
    return spikes;
  }
}
