package org.sojourn.bench.measure;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.sojourn.bench.Case;
import org.sojourn.bench.jobs.Entry;

/**
 * The compiled classes of a commit or of the working tree.
 *
 * @param home its checkout
 */
public record Build(File home, List<File> classPath) implements Serializable {
  public static final Path JAR = Path.of("jmh", "target", "benchmarks.jar");

  public static Build workingTree() {
    return of(Path.of("").toAbsolutePath(), JAR);
  }

  static Build of(Path home, Path... classPath) {
    return new Build(home.toFile(), Stream.of(classPath).map(Path::toFile).toList());
  }

  /** This build with some of its classes replaced by those in a folder. */
  public Build patched(Path classes) {
    return new Build(home, Stream.concat(Stream.of(classes.toFile()), classPath.stream()).toList());
  }

  /** Loads the classes afresh, so that Java compiles them anew, knowing nothing of earlier runs. */
  public Loaded load() {
    List<URL> urls = new ArrayList<>();
    try {
      for (File entry : classPath) {
        urls.add(entry.toURI().toURL());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Loaded(urls.toArray(URL[]::new), this);
  }

  /** A build cannot set up a case, as when it predates the sampler. */
  public static final class Lacks extends NotMeasured {
    private static final long serialVersionUID = 1;

    private final Build build;

    Lacks(Build build, Case benchmark, Throwable cause) {
      super(
          benchmark.name()
              + " could not be set up: "
              + (cause instanceof IllegalArgumentException ? cause.getMessage() : cause));
      this.build = build;
    }

    public boolean isOf(Build other) {
      return build.equals(other);
    }
  }

  /** One copy of a build's classes, with today's jobs added. */
  public static final class Loaded extends URLClassLoader {
    private static final String JOBS = Entry.class.getPackageName() + ".";

    private final Build build;

    private Loaded(URL[] urls, Build build) {
      super(urls, ClassLoader.getPlatformClassLoader());
      this.build = build;
    }

    /** One call of the result takes {@link Case#stepsPerCall} steps. */
    @SuppressWarnings({"unchecked", "ReturnValueIgnored"})
    public DoubleSupplier work(Case benchmark) {
      try {
        Object entry = loadClass(Entry.class.getName()).getConstructor().newInstance();
        DoubleSupplier work =
            ((BiFunction<String, Path, DoubleSupplier>) entry)
                .apply(benchmark.name(), build.home.toPath());
        if (benchmark.isJob() && !benchmark.isProcess()) {
          // What a build lacks shows only once the job calls it.
          work.getAsDouble();
        }
        return work;
      } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
        throw new Lacks(build, benchmark, e);
      }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.startsWith(JOBS)) {
        // The working tree's jar lends an old build its libraries, and must not lend it Sojourn.
        boolean borrows =
            !build.home.equals(workingTree().home) && build.classPath.contains(JAR.toFile());
        if (borrows
            && name.startsWith("org.sojourn.")
            && String.valueOf(findResource(name.replace('.', '/') + ".class")).startsWith("jar:")) {
          throw new ClassNotFoundException(name);
        }
        return super.findClass(name);
      }
      try (InputStream in =
          Entry.class.getResourceAsStream(name.substring(JOBS.length()) + ".class")) {
        if (in == null) {
          throw new ClassNotFoundException(name);
        }
        byte[] bytes = in.readAllBytes();
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }

    @Override
    public void close() {
      try {
        super.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
