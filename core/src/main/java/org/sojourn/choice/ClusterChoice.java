package org.sojourn.choice;

import org.sojourn.engine.kinds.Forms;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.cluster.ClusterModel;

/**
 * Whether auto should move clusters.
 *
 * @param meanSize of the cluster around a variable, or 0 if clusters do not suit the model at all
 * @param alwaysMixes whether theory says that they mix, so that no pilot is needed
 */
record ClusterChoice(double meanSize, int dimension, boolean alwaysMixes) {
  /**
   * Local moves need about as many sweeps as a cluster has members. Below this, their cheaper
   * sweeps win.
   */
  private static final double SMALLEST_CLUSTERS = 50;

  /** A ladder's rungs share the vector lanes, so there clusters must be larger still. */
  private static final double SMALLEST_CLUSTERS_ON_A_LADDER = 1000;

  /**
   * Stronger fields than this hold large clusters still, and leave local moves no barrier to cross.
   */
  private static final double STRONGEST_FIELDS = 0.05;

  /** Roughly what laying out and trying the clusters takes, for each variable. */
  private static final double TRIAL_SECONDS = 7e-7;

  /** Frustrated bonds join everything into one cluster, which then gains nothing. */
  static ClusterChoice of(Settings settings, Forms forms) {
    int dimension = settings.density().dimension();
    boolean free = settings.maySweep() && settings.walkers().isEmpty();
    boolean affordable = TRIAL_SECONDS * dimension < settings.deadline().seconds() / 4 + 0.1;
    ClusterModel model = free && affordable ? forms.clusters() : null;
    if (model == null || !(model.fieldShare() <= STRONGEST_FIELDS)) {
      return new ClusterChoice(0, dimension, false);
    }
    return new ClusterChoice(model.meanCluster(), model.size, model.isSymmetricIsing());
  }

  boolean wins(boolean onLadder) {
    return meanSize
        > (onLadder
            ? SMALLEST_CLUSTERS_ON_A_LADDER
            : Math.min(SMALLEST_CLUSTERS, Math.max(8, dimension / 3.0)));
  }
}
