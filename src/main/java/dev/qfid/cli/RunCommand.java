package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.Run;
import dev.qfid.api.RunStatus;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands about a kept run. */
abstract class RunCommand extends Action {
    @Parameters(index = "0", paramLabel = "DIR", description = "The run's folder.")
    Path folder = Path.of("");

    abstract RunStatus act(Run run, Console console);

    @Override
    final int execute(Console console, UnaryOperator<Qfid> adjust) {
        RunStatus status = act(Run.in(folder).listener(console), console);
        status.estimate().ifPresent(estimate -> estimate.warnings().forEach(console::noteOnce));
        int verdict = new Printer(console, json).run(status, !(this instanceof Resume));
        return this instanceof Resume ? verdict : 0;
    }

    @Command(name = "status", description = "Show where a kept run stands.")
    static final class Status extends RunCommand {
        @Override
        RunStatus act(Run run, Console console) {
            return run.status();
        }
    }

    @Command(name = "cancel", description = "Cancel a kept run's unfinished jobs. Resuming then uses what came back.")
    static final class Cancel extends RunCommand {
        @Override
        RunStatus act(Run run, Console console) {
            return run.cancel();
        }
    }

    @Command(name = "resume", description = "Go on with a kept run, from wherever it stopped.")
    static final class Resume extends RunCommand {
        @Mixin
        CloudFlags cloud = new CloudFlags();

        @Option(names = "--force", description = "Run Alice even where her device's errors would swamp the answer.")
        boolean force;

        @Mixin
        ThreadsFlag threads = new ThreadsFlag();

        @Override
        RunStatus act(Run run, Console console) {
            JobCommand.ifGiven(threads.count, run::threads);
            return (isUnderSpark() ? run.onSpark() : run)
                    .cloud(cloud.cloud())
                    .ignoreGuard(force)
                    .resume();
        }
    }
}
