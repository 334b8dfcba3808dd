package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.api.ShadowSummary;
import dev.qfid.support.Text;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "shadow", description = "Run Bob alone: measure the state that FILE prepares, and write the shadow.")
final class ShadowCommand extends JobCommand {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The shadow file to write.")
    Path output = Path.of("");

    @Option(names = "--force", description = "Replace the file if it exists.")
    boolean force;

    @Mixin
    BobFlags bob = new BobFlags();

    @Override
    void configure(Qfid job) {
        bob.configure(job.overwrite(force));
    }

    @Override
    int report(Qfid job, Console console) {
        ShadowSummary shadow = job.writeShadow(output);
        if (json) {
            console.json(
                    "file",
                    shadow.file().toString(),
                    "qubits",
                    shadow.qubits(),
                    "snapshots",
                    shadow.snapshots(),
                    "copies",
                    shadow.copies(),
                    "seed",
                    shadow.seed());
        } else {
            console.line("Wrote " + Text.count(shadow.snapshots(), "snapshot") + " of "
                    + Text.count(shadow.qubits(), "qubit") + " to " + shadow.file() + ", seed " + shadow.seed());
        }
        return 0;
    }
}
