package dev.qfid.cli;

import dev.qfid.Qfid;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A command that does something, with the flags that all such commands take. */
@Command(sortOptions = false, abbreviateSynopsis = true, usageHelpWidth = 110)
abstract class Action {
    private static final int LAST = 100;

    @Option(names = "--json", order = LAST, description = "Print one JSON object and nothing else.")
    boolean json;

    @Option(names = "--quiet", order = LAST, description = "Show no progress. Notes and errors still appear.")
    boolean quiet;

    @Option(names = "--debug", order = LAST, description = "Show a stack trace with an error.")
    boolean debug;

    @Option(
            names = {"-h", "--help"},
            order = LAST,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    final int run(Console console, UnaryOperator<Qfid> adjust) {
        if (quiet) {
            console.hideProgress();
        }
        return execute(console, adjust);
    }

    /** spark-submit sets this for the program that it starts. */
    static boolean isUnderSpark() {
        return System.getProperty("spark.master") != null;
    }

    /** Returns the exit status. */
    abstract int execute(Console console, UnaryOperator<Qfid> adjust);
}
