package org.sojourn.cli;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2DoubleOpenCustomHashMap;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.ToDoubleFunction;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.own.Box;

/**
 * Calls the functions that Python keeps, one call at a time, while a command runs. A call is the
 * line {@code sojourn-call FUNCTION SIZE} and that many little-endian ints. Its answer is a line of
 * {@code =} and either the bits of a double, or {@code !} and the number of an exception.
 */
final class Calls {
  static final String ANSWER = "=";

  /**
   * The values of so many variables are remembered, since chains keep coming back to their states.
   */
  private static final int REMEMBERED = 4_000_000;

  private static final String CANCELLED = "";

  private final OutputStream calls;
  private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
  private final Object2DoubleOpenCustomHashMap<int[]> known =
      new Object2DoubleOpenCustomHashMap<>(IntArrays.HASH_STRATEGY);
  private volatile boolean cancelled;

  Calls(OutputStream calls) {
    this.calls = calls;
  }

  ToDoubleFunction<int[]> function(int number) {
    return state -> call(number, state);
  }

  /** Takes an answer, without its first character. */
  void answer(String line) {
    answers.add(line);
  }

  /** Ends the call that is waiting, and refuses any other. */
  void cancel() {
    cancelled = true;
    answers.add(CANCELLED);
  }

  /** Forgets the last command. */
  synchronized void reset() {
    cancelled = false;
    answers.clear();
    known.clear();
    known.trim();
  }

  private synchronized double call(int number, int[] state) {
    int[] key = Arrays.copyOf(state, state.length + 1);
    key[state.length] = number;
    if (known.containsKey(key)) {
      return known.getDouble(key);
    }
    String answer = cancelled ? CANCELLED : ask(number, state);
    if (answer.equals(CANCELLED)) {
      throw new Deadline.Passed();
    }
    if (answer.startsWith("!")) {
      throw new InputException(
          "Python's exception %s, at the state %s", answer.substring(1), Box.shown(state));
    }
    if ((known.size() + 1L) * (key.length + 16) > REMEMBERED) {
      known.clear();
    }
    double value = Double.longBitsToDouble(Long.parseLong(answer));
    known.put(key, value);
    return value;
  }

  private String ask(int number, int[] state) {
    ByteBuffer values =
        ByteBuffer.allocate(Integer.BYTES * state.length).order(ByteOrder.LITTLE_ENDIAN);
    values.asIntBuffer().put(state);
    try {
      calls.write(
          ("\nsojourn-call " + number + " " + state.length + "\n")
              .getBytes(StandardCharsets.US_ASCII));
      calls.write(values.array());
      calls.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // The answer is awaited even by a thread that is interrupted, or the next call would take it.
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return answers.take();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
