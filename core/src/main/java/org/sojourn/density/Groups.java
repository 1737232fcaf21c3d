package org.sojourn.density;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The places of a list, grouped by the key that stands in each: a counting sort. */
public record Groups(int[] starts, int[] items) {
  public static Groups of(int groups, IntArrayList keys) {
    int[] starts = new int[groups + 1];
    keys.forEach(key -> starts[key + 1]++);
    for (int group = 0; group < groups; group++) {
      starts[group + 1] += starts[group];
    }
    int[] next = starts.clone();
    int[] items = new int[keys.size()];
    for (int place = 0; place < items.length; place++) {
      items[next[keys.getInt(place)]++] = place;
    }
    return new Groups(starts, items);
  }

  public int start(int group) {
    return starts[group];
  }

  public int end(int group) {
    return starts[group + 1];
  }

  public int item(int k) {
    return items[k];
  }
}
