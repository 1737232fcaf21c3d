package org.sojourn.batch;

import java.util.List;
import java.util.Map;

/**
 * Many separate runs that one command makes, such as a study or a curve.
 *
 * @param command its name on the command line, which also names its folder's manifest
 * @param settings what a later command must repeat to use the same folder
 * @param arguments what repeats the command on another machine, less its folder and its share
 * @param runs each run's name, which names its file
 * @param order the runs' places in that list, in the order to make them
 * @param outputs the files that it gathers the runs into
 * @param javaOptions for each task on a cluster
 */
public record Batch(
    String command,
    Map<String, String> settings,
    List<String> arguments,
    List<String> runs,
    List<Integer> order,
    List<String> outputs,
    String javaOptions) {}
