package org.sojourn.formats.output;

import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Input;

/** Where a path that a user gave really leads, and whether writing there is safe. */
public final class Destinations {
  private static final int MOST_LINKS = 40;

  private Destinations() {}

  /** Refuses, before any work is done, a file that could not be written or that is an input. */
  public static void requireWritable(List<Path> inputs, @Nullable Path... outputs) {
    List<Path> used = new ArrayList<>(inputs);
    for (Path output : outputs) {
      if (output != null) {
        if (used.stream().anyMatch(other -> isSame(other, output))) {
          throw new InputException(
              "%s: this command already uses that file; choose another name", output);
        }
        requireWritable(output);
        used.add(output);
      }
    }
  }

  private static void requireWritable(Path file) {
    Path real = resolved(file);
    Path folder = real.getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new InputException("%s: it is a folder, not a file", file);
    }
    if (isStream(file)) {
      return;
    }
    if (!Files.isDirectory(folder)) {
      throw new InputException("%s: its folder does not exist", file);
    }
    if (Files.exists(real) && !Files.isWritable(real)) {
      throw new InputException("%s: permission denied", file);
    }
    try {
      // Only trying shows a read-only disk, or a name that is too long. The trial has another name,
      // since an empty file under the real one would pass for the output.
      String trial = "." + UUID.randomUUID();
      int length = real.getFileName().toString().getBytes(StandardCharsets.UTF_8).length;
      Files.delete(
          Files.createFile(
              folder.resolve(trial + "_".repeat(Math.max(0, length - trial.length())))));
    } catch (IOException e) {
      throw new InputException("%s: it cannot be written: %s", file, Input.explain(e));
    }
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return (Files.exists(one) && Files.exists(other))
          ? (Files.isRegularFile(one) && Files.isSameFile(one, other))
          : resolved(one).equals(resolved(other));
    } catch (IOException e) {
      return false;
    }
  }

  /** With every link followed, even to a file that is not there yet. */
  static Path resolved(Path file) {
    Path path = file.toAbsolutePath();
    try {
      for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(path); links++) {
        path = path.resolveSibling(Files.readSymbolicLink(path));
      }
      return path.getParent() == null
          ? path
          : path.getParent().toRealPath().resolve(path.getFileName());
    } catch (IOException e) {
      return path;
    }
  }

  /**
   * Whether it is a device, a pipe or a file that the shell has opened, none of which may be
   * replaced.
   */
  static boolean isStream(Path file) {
    return Files.exists(file)
        && (!Files.isRegularFile(file)
            || descriptor(file) != null
            || file.toAbsolutePath().toString().matches("/(dev|proc/\\w+)/fd/\\d+"));
  }

  /**
   * Standard output or error, if it is one of them. Opened again, it would have a position of its
   * own.
   */
  static @Nullable FileDescriptor descriptor(Path file) {
    return file.equals(Path.of("/dev/stdout")) || isSame(file, Path.of("/dev/stdout"))
        ? FileDescriptor.out
        : file.equals(Path.of("/dev/stderr")) || isSame(file, Path.of("/dev/stderr"))
            ? FileDescriptor.err
            : null;
  }

  /**
   * Gives a new file the mode of the one that it will replace, and its owners where that is
   * allowed.
   */
  static void inherit(Path old, Path fresh) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(fresh, PosixFileAttributeView.class);
    if (view == null || !Files.isRegularFile(old)) {
      return;
    }
    PosixFileAttributes before = Files.readAttributes(old, PosixFileAttributes.class);
    view.setPermissions(before.permissions());
    try {
      view.setGroup(before.group());
      view.setOwner(before.owner());
    } catch (java.nio.file.FileSystemException notOurs) {
      view.setPermissions(before.permissions());
    }
  }
}
