package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.Run;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Write one HTML page about a kept run, which needs no network to be read.")
final class ReportCommand extends Action {
    @Parameters(index = "0", paramLabel = "DIR", description = "The run's folder.")
    Path folder = Path.of("");

    @Option(
            names = "-o",
            paramLabel = "FILE",
            description = "Where the page goes. Default: report.html in the folder, in place of the last one.")
    @Nullable
    Path file;

    @Option(names = "--force", description = "Replace a file that exists, or a report.html that has been edited.")
    boolean force;

    @Override
    int execute(Console console, UnaryOperator<Qfid> adjust) {
        Run run = Run.in(folder);
        Path page = file == null ? run.report(force) : run.report(file, force);
        if (json) {
            console.json("file", page.toString());
        } else {
            console.line("Wrote " + page);
        }
        return 0;
    }
}
