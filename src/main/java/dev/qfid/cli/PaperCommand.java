package dev.qfid.cli;

import dev.qfid.Paper;
import dev.qfid.Qfid;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "paper", description = "Redraw the paper's figures, as a page of charts and as CSV files.")
final class PaperCommand extends Action {
    private static final int USUAL_GATE_LEVEL_RUNS = 4;

    @Option(
            names = "-o",
            paramLabel = "DIR",
            required = true,
            description = "The folder to write. 'qfid resume' goes on with it after a stop.")
    Path folder = Path.of("");

    @Option(names = "--quick", description = "A small version, which takes seconds.")
    boolean quick;

    @Option(names = "--gate-level", description = "Also run the paper's points as circuits, gate by gate.")
    boolean gateLevel;

    @Option(
            names = "--gate-level-runs",
            paramLabel = "R",
            description = "Runs for each of those points. Default: 4, or 1 with --quick.")
    @Nullable
    Integer gateLevelRuns;

    @Option(names = "--force", description = "Replace the figures that the folder holds.")
    boolean force;

    @Mixin
    SeedFlag seed = new SeedFlag();

    @Mixin
    ThreadsFlag threads = new ThreadsFlag();

    @Override
    int execute(Console console, UnaryOperator<Qfid> adjust) {
        Paper paper = Paper.in(folder).quick(quick).overwrite(force).listener(console);
        if (gateLevel || gateLevelRuns != null) {
            paper.gateLevel(Objects.requireNonNullElse(gateLevelRuns, quick ? 1 : USUAL_GATE_LEVEL_RUNS));
        }
        JobCommand.ifGiven(seed.value, paper::seed);
        JobCommand.ifGiven(threads.count, paper::threads);
        return new Printer(console, json).run((isUnderSpark() ? paper.onSpark() : paper).draw(), false);
    }
}
