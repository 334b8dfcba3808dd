package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.support.Json;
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
        Printer printer = new Printer(console, json);
        if (job.isKept(false)) {
            printer.run(job.startShadow(output), false);
        } else {
            printer.shadow(job.writeShadow(output), Json.object());
        }
        return 0;
    }
}
