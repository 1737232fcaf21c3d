package org.sojourn.own.moves;

/**
 * Components with a fixed total. A point moves from one of them to another, which connects all
 * their states.
 */
record GroupMoves(int[] members) implements MoveSet {
  @Override
  public void sweep(Mover chain) {
    int points = chain.listPoints(members);
    if (points < 0) {
      for (int k = 0; k < members.length && members.length > 1; k++) {
        int other = (k + 1 + chain.random.below(members.length - 1)) % members.length;
        chain.along(chain.move.only(members[k], 1).and(members[other], -1));
      }
      return;
    }
    // Most pairs would both be empty, so it picks a point instead.
    for (int tries = points == 0 ? 0 : members.length; tries > 0; tries--) {
      int point = chain.random.below(points);
      int from = chain.list[point];
      int to = members[chain.random.below(members.length)];
      if (from != to
          && chain.attempt(
              chain.move.only(from, -1).and(to, 1),
              (chain.counts[to] + 1.0) / chain.counts[from])) {
        chain.list[point] = to;
      }
    }
  }

  @Override
  public double steps() {
    return 2.0 * members.length;
  }
}
