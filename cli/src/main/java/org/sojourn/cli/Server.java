package org.sojourn.cli;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.sojourn.formats.formula.Host;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.text.Json;
import picocli.CommandLine;

/**
 * Runs commands for the Python package, one at a time, so that Java starts and compiles only once.
 * It talks over standard input and output alone, and ends when its input does.
 *
 * <p>A request is a line that holds a JSON list of arguments, and the line {@code cancel} stops the
 * command that is running. A reply is the line {@code sojourn-reply STATUS OUT ERR}, followed by
 * that many bytes of output and of messages. Before it, the command may make {@link Calls}.
 */
public final class Server {
  /** Past this heap, memory is given back to the system after a command. */
  private static final long LARGE_HEAP = 200L << 20;

  private static final int REMOVAL_TRIES = 5;

  private final BlockingQueue<String> requests = new LinkedBlockingQueue<>();
  private final OutputStream replies =
      new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
  private final Calls calls = new Calls(replies);
  private final Thread worker = Thread.currentThread();

  /**
   * Whether a request has come and has no reply yet, so that a late cancel cannot stop the next
   * one.
   */
  private boolean busy;

  /** The command that came last, which is the likeliest to come next. */
  private String expected = "sample";

  private Server() {}

  /** Takes the scratch folder, which it removes at the end. */
  public static void main(String[] arguments) {
    System.setProperty(Output.SCRATCH_PROPERTY, arguments[0]);
    Server server = new Server();
    Host.offer(server.calls::function);
    Thread listener = new Thread(() -> server.listen(Path.of(arguments[0])), "sojourn-requests");
    listener.setDaemon(true);
    listener.start();
    try {
      while (true) {
        server.serve();
      }
    } catch (IOException pythonIsGone) {
      end(Path.of(arguments[0]), 1);
    }
  }

  private void listen(Path scratch) {
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        take(line);
      }
    } catch (IOException e) {
      end(scratch, 1);
    }
    end(scratch, 0);
  }

  /** A command may still be making and removing files, so one try may not empty the folder. */
  private static void end(Path scratch, int status) {
    for (int tries = 0; tries < REMOVAL_TRIES && Files.exists(scratch); tries++) {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      } catch (IOException | UncheckedIOException vanished) {
        // The next try lists the files afresh.
      }
    }
    Runtime.getRuntime().halt(status);
  }

  private synchronized void take(String line) {
    if (line.startsWith(Calls.ANSWER)) {
      calls.answer(line.substring(1));
    } else if (!line.equals("cancel")) {
      busy = true;
      requests.add(line);
    } else if (busy) {
      worker.interrupt();
      calls.cancel();
    }
  }

  private void serve() throws IOException {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    // Building a parser takes much of a short call, so it is done while Python is still busy.
    CommandLine parser = Main.withCommands(expected);
    int status;
    try {
      String[] arguments = Json.MAPPER.readValue(requests.take(), String[].class);
      if (!arguments[0].equals(expected)) {
        expected = arguments[0];
        parser = Main.withCommands(expected);
      }
      status = Main.run(parser, new PrintWriter(out), new PrintWriter(err), arguments);
    } catch (InterruptedException cancelled) {
      requests.clear();
      status = 1;
    }
    synchronized (this) {
      busy = false;
      Thread.interrupted();
    }
    calls.reset();
    byte[] printed = out.toString().getBytes(StandardCharsets.UTF_8);
    byte[] said = err.toString().getBytes(StandardCharsets.UTF_8);
    replies.write(
        ("\nsojourn-reply " + status + " " + printed.length + " " + said.length + "\n")
            .getBytes(StandardCharsets.US_ASCII));
    replies.write(printed);
    replies.write(said);
    replies.flush();
    if (Runtime.getRuntime().totalMemory() > LARGE_HEAP) {
      System.gc();
    }
  }
}
