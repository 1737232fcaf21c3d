package org.sojourn.own.terms;

/** Collects the components whose ratios a change has moved, each once. One thread owns it. */
final class Touched {
  private final boolean[] listed;
  private int[] list = {};
  private int size;

  Touched(int components) {
    listed = new boolean[components];
  }

  void begin(int[] into) {
    list = into;
    size = 0;
  }

  void add(int component) {
    if (!listed[component]) {
      listed[component] = true;
      list[size++] = component;
    }
  }

  boolean hasAll() {
    return size == listed.length;
  }

  /** Returns how many there are. */
  int end() {
    for (int k = 0; k < size; k++) {
      listed[list[k]] = false;
    }
    return size;
  }
}
