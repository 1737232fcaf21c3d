package org.sojourn.bench.measure;

import java.util.Timer;
import java.util.TimerTask;
import org.sojourn.report.Text;

/** The console. It says what is going on whenever it has been silent for ten seconds. */
public final class Progress {
  private static final long SILENCE_NANOS = 10_000_000_000L;
  private static final long LOOK_MILLIS = 1000;

  private static volatile long spoke = System.nanoTime();
  private static volatile String activity = "starting";

  private Progress() {}

  public static void keepTalking() {
    new Timer("progress", true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                if (System.nanoTime() - spoke > SILENCE_NANOS) {
                  say("  (still %s)", activity);
                }
              }
            },
            LOOK_MILLIS,
            LOOK_MILLIS);
  }

  /** Names the present activity, as in "building 5b03f68". */
  public static void doing(String what) {
    activity = what;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  public static void say(String template, Object... arguments) {
    spoke = System.nanoTime();
    System.out.println(Text.format(template, arguments));
  }
}
