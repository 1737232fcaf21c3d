package org.sojourn.bench.measure;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.constant.ClassDesc;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordingFile;
import one.profiler.AsyncProfiler;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.Case;

/**
 * Profiles the turns. JFR records allocations and deoptimisations. It cannot sample a thread that
 * is in Math.exp or asleep, so the stacks come from async-profiler wherever that loads.
 */
public final class Recorder implements AutoCloseable {
  public static final Path FOLDER = Path.of("jmh", "target", "jfr");

  private static final Path SETTINGS = Path.of("profiles", "sojourn.jfc");
  private static final String SAMPLE = "jdk.ExecutionSample";
  private static final @Nullable AsyncProfiler PROFILER = loadProfiler();

  private final Path file;
  private final Recording recording;
  private boolean samples;

  Recorder(Case benchmark) {
    file = file(benchmark, ".jfr");
    try {
      Files.createDirectories(FOLDER);
      recording = new Recording(Configuration.create(SETTINGS));
    } catch (IOException | ParseException e) {
      throw new IllegalStateException("cannot read " + SETTINGS, e);
    }
    if (PROFILER == null) {
      recording.enable(SAMPLE).withPeriod(Duration.ofMillis(2));
    }
  }

  private static @Nullable AsyncProfiler loadProfiler() {
    // Starting JFR the first time throws compiled code away, so do that before any warm-up.
    try (Recording first = new Recording()) {
      first.start();
    }
    try {
      AsyncProfiler profiler = AsyncProfiler.getInstance();
      profiler.execute("start,event=wall");
      profiler.stop();
      return profiler;
    } catch (IOException | RuntimeException | LinkageError unsupported) {
      return null;
    }
  }

  /** The tool that samples the stacks here. */
  public static String sampler() {
    return PROFILER == null ? "JFR, which misses calls such as Math.exp" : "async-profiler";
  }

  public static Path file(Case benchmark, String extension) {
    return FOLDER.resolve(benchmark.fileName() + extension);
  }

  /** Begins to profile the present thread. */
  void start() {
    recording.start();
    if (PROFILER != null) {
      execute("start,event=wall,interval=500us,nobatch,filter");
      PROFILER.addThread(Thread.currentThread());
      samples = true;
    }
  }

  private static String execute(String command) {
    try {
      return PROFILER == null ? "" : PROFILER.execute(command);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The profiles of our side and of theirs. */
  List<Profile> stop() {
    samples = false;
    List<String> folded = execute("stop,collapsed,dot").lines().toList();
    try {
      recording.stop();
      recording.dump(file);
      List<RecordedEvent> events = RecordingFile.readAllEvents(file);
      return Turns.MARKERS.stream().map(marker -> profile(marker, folded, events)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Profile profile(String marker, List<String> folded, List<RecordedEvent> events) {
    Map<String, Integer> stacks = new HashMap<>();
    for (String line : folded) {
      int space = line.lastIndexOf(' ');
      String stack = within(marker, List.of(line.substring(0, space).split(";", -1)));
      if (stack != null) {
        stacks.merge(stack, Integer.parseInt(line.substring(space + 1)), Integer::sum);
      }
    }
    Map<String, Long> allocations = new HashMap<>();
    Map<String, Integer> traps = new HashMap<>();
    for (RecordedEvent event : events) {
      List<RecordedFrame> frames =
          event.getStackTrace() == null ? List.of() : event.getStackTrace().getFrames();
      List<String> names = new ArrayList<>(frames.stream().map(Recorder::name).toList());
      Collections.reverse(names);
      String stack = within(marker, names);
      if (stack == null) {
        continue;
      }
      switch (event.getEventType().getName()) {
        case SAMPLE -> stacks.merge(stack, PROFILER == null ? 1 : 0, Integer::sum);
        case "jdk.ObjectAllocationSample" ->
            allocations.merge(
                typeName(event.getClass("objectClass").getName()) + " in " + place(frames),
                event.getLong("weight"),
                Long::sum);
        case "jdk.Deoptimization" ->
            traps.merge(place(frames) + event.getInt("bci"), 1, Integer::sum);
        default -> {}
      }
    }
    stacks.values().removeIf(count -> count == 0);
    return new Profile(stacks, allocations, traps.values().stream().reduce(0, Math::max));
  }

  /** Sojourn's own frames within one side's call, or null if the stack is of something else. */
  static @Nullable String within(String marker, List<String> outermostFirst) {
    int call = outermostFirst.indexOf(Turns.class.getName() + "." + marker);
    return call < 0
        ? null
        : Stream.concat(
                Stream.of("call"),
                outermostFirst.stream()
                    .skip(call + 1L)
                    .filter(Recorder::isOwn)
                    .map(Recorder::brief))
            .collect(Collectors.joining(";"));
  }

  private static boolean isOwn(String method) {
    return method.startsWith("org.sojourn.") && !method.contains("$$Lambda");
  }

  /** Without its package, or the number of a lambda, which changes with any edit of its file. */
  private static String brief(String method) {
    return method
        .substring(method.lastIndexOf('.', method.lastIndexOf('.') - 1) + 1)
        .replaceFirst("\\$\\d+$", "");
  }

  private static String name(RecordedFrame frame) {
    return frame.getMethod().getType().getName() + "." + frame.getMethod().getName();
  }

  private static String place(List<RecordedFrame> innermostFirst) {
    RecordedFrame own =
        innermostFirst.stream().filter(frame -> isOwn(name(frame))).findFirst().orElseThrow();
    return brief(name(own)) + ", line " + own.getLineNumber();
  }

  /** As in source code, where JFR has "[D" or "[Ljava.lang.Object;". */
  static String typeName(String recorded) {
    if (!recorded.startsWith("[")) {
      return recorded.substring(recorded.lastIndexOf('.') + 1);
    }
    String element = recorded.substring(1);
    return (element.length() == 1
            ? ClassDesc.ofDescriptor(element).displayName()
            : typeName(element.replaceFirst("^L(.*);$", "$1")))
        + "[]";
  }

  @Override
  public void close() {
    if (samples) {
      execute("stop");
    }
    recording.close();
  }
}
