package dev.qfid.protocol;

import dev.qfid.compile.Draft;
import dev.qfid.support.Workers;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** All of one party's circuits, round by round, to be written out. */
public interface Experiment {
    /** "shadow", or the method's name. */
    String kind();

    Party party();

    int rounds();

    long circuits();

    /** The user's circuit as it was placed. */
    Draft placed();

    /** Applies {@code work} to each round's tasks on the workers, and gives the results to {@code sink} in order. */
    <R> void mapTasks(Workers workers, Function<List<Task>, R> work, Consumer<R> sink);
}
