package org.sojourn.formats.model;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.QuadraticModel;

/** The coding of a quadratic model's variables. */
enum Vartype {
  SPIN("x in {-1, +1}"),
  BINARY("x in {0, 1}");

  final String values;

  Vartype(String values) {
    this.values = values;
  }

  static Vartype named(String name) {
    return Arrays.stream(values())
        .filter(type -> type.name().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException("unknown vartype %s: use spin or binary", Numbers.quoted(name)));
  }

  /** The one coding that the file and the user agree on. */
  static Vartype settle(@Nullable Vartype inFile, @Nullable Vartype given) {
    if (inFile != null && given != null && inFile != given) {
      throw new InputException("its vartype is %s, which contradicts %s", inFile, given);
    }
    if (inFile == null && given == null) {
      throw new InputException(
          "it does not say whether its variables are spins or binary; give --vartype spin or"
              + " --vartype binary");
    }
    return inFile != null ? inFile : requireNonNull(given);
  }

  QuadraticModel model(int size) {
    return this == SPIN ? QuadraticModel.ising(size) : QuadraticModel.qubo(size);
  }
}
