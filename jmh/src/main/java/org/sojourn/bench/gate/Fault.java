package org.sojourn.bench.gate;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.sojourn.bench.Case;
import org.sojourn.bench.measure.Commits;
import org.sojourn.formats.output.Output;
import org.sojourn.kernel.Kernels;

/**
 * A fault that the gate must catch. It is put into a copy of one source file, so the library has no
 * hooks for it.
 *
 * @param code goes in after {@code anchor}, which the source must hold once
 * @param evidence what the gate's findings must say
 */
public record Fault(
    String name, Case benchmark, String source, String anchor, String code, List<String> evidence) {
  private static final String CORE = "core/src/main/java/org/sojourn/";
  private static final Case POINT = Case.parse("point sk 100 1 est");

  /** A loop of arithmetic that lasts until the time in the variable {@code until}. */
  private static final String SPIN =
      """
      for (long now = System.nanoTime(), noise = now; now < until; ) {
        for (int k = 0; k < 64; k++) { noise = noise * noise + k; }
        now = System.nanoTime() + (noise == 1 ? 1 : 0);
      }
      """;

  /** With three loops slowed evenly by this percentage. */
  public static List<Fault> all(double percent) {
    String selector = CORE + "kernel/select/Selector.java";
    return List.of(
        new Fault(
            "60 ms of extra work in every sixteenth refresh",
            POINT,
            CORE + "sampler/jump/PointSampler.java",
            "public void refresh() {",
            "if (++refreshes % 16 == 0) { long until = System.nanoTime() + 60_000_000; "
                + SPIN
                + "} original(); } private int refreshes; private void original() {",
            List.of("total CPU time", "PointSampler.refresh")),
        new Fault(
            "Math.exp(Math.log(x)) in Selector.select",
            POINT,
            selector,
            "public int select(double uniform) {",
            "uniform = Math.exp(Math.log(uniform));",
            List.of("total CPU time", "What grew: Selector.select")),
        new Fault(
            "a whole job that is done twice",
            Case.parse("elimination graph 100 1"),
            CORE + "run/Sojourn.java",
            "public static Result sample(Target target, Options options) {",
            "once(target, options); return once(target, options); }"
                + " private static Result once(Target target, Options options) {",
            List.of("total CPU time", "What grew")),
        new Fault(
            "an array for each selection",
            POINT,
            selector,
            "public int select(double uniform) {",
            "escaped = new long[1]; return original(uniform); }"
                + " public Object escaped; private int original(double uniform) {",
            List.of("bytes per jump", "long[] in Selector.select, line")),
        new Fault(
            "a fall back to the scalar kernel",
            POINT,
            CORE + "kernel/Kernels.java",
            "public static Kernel best() {",
            "if (HAS_MODULE) { return SCALAR; }",
            List.of("scalar share")),
        slowed(POINT, percent),
        slowed(Case.parse("scan sk 100 1 est"), percent),
        slowed(Case.parse("walkers-scan glass 10000 0.5 est"), percent));
  }

  private static Fault slowed(Case benchmark, double percent) {
    return new Fault(
        "every call slower by " + Output.number(percent) + "%",
        benchmark,
        "jmh/src/main/java/org/sojourn/bench/Workloads.java",
        "public static Work create(Case benchmark) {",
        "Work work = original(benchmark); return () -> { long start = System.nanoTime();"
            + " double result = work.run(); long end = System.nanoTime();"
            // A call that the system interrupted must not earn a long spin.
            + " usual = Math.min(end - start, usual + usual / 8 + 1000);"
            + " long until = end + (long) (usual * "
            + percent / 100
            + "); "
            + SPIN
            + "return result; }; } private static long usual = 1L << 60;"
            + " private static Work original(Case benchmark) {",
        List.of("over the baseline's"));
  }

  /** Compiles the faulty copy of the checkout's file into {@code classes}, an empty folder. */
  public void compile(Path checkout, Path classes) throws IOException {
    String text = Files.readString(checkout.resolve(source));
    if (!text.contains(anchor) || text.indexOf(anchor) != text.lastIndexOf(anchor)) {
      throw new Commits.BuildFailure(source + " should hold '" + anchor + "' once");
    }
    // On one line, so that the findings give the real file's line numbers.
    String faulty = text.replace(anchor, anchor + " " + code.replace('\n', ' '));
    Path copy = Files.writeString(classes.resolve(Path.of(source).getFileName()), faulty);
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    String[] arguments = {
      Kernels.MODULE_OPTION, "-proc:none", "-encoding", "UTF-8", "-d", "" + classes, "" + copy
    };
    if (ToolProvider.getSystemJavaCompiler().run(null, log, log, arguments) != 0) {
      throw new Commits.BuildFailure(log.toString(StandardCharsets.UTF_8));
    }
  }

  public boolean isCaughtBy(Ruling ruling) {
    return evidence.stream().allMatch(String.join(" ", ruling.findings())::contains);
  }
}
