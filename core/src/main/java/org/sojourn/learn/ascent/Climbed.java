package org.sojourn.learn.ascent;

import java.util.List;
import org.sojourn.learn.Fit;
import org.sojourn.learn.Network;

/** Where a climb of the likelihood ended: the first components of a {@link Fit}. */
public record Climbed(
    Network network,
    boolean converged,
    double tolerance,
    List<Fit.Step> steps,
    double[][] dataMoments,
    double[][] modelMoments,
    List<String> notes) {}
