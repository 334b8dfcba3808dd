package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.api.Crosscheck;
import dev.qfid.api.Method;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "crosscheck",
        description = "Run QAE circuits for FILE gate by gate, and compare their laws with the closed form.")
final class CrosscheckCommand extends JobCommand {
    private static final int MOST_SHOWN = 8;

    @Option(names = "-N", paramLabel = "N", description = "Snapshots to check. Default: 10.")
    @Nullable
    Integer bases;

    @Option(names = "--backend", paramLabel = "NAME", description = "statevector (the default) or strange.")
    @Nullable
    String backend;

    @Option(names = "--device", paramLabel = "PROFILE", description = "Check the circuits as compiled for this device.")
    @Nullable
    Path device;

    @Mixin
    QaeFlags qae = new QaeFlags();

    @Option(names = "--method", paramLabel = "NAME", description = "qae (the default) or grover.")
    Method method = Method.QAE;

    @Mixin
    GroverFlags grover = new GroverFlags();

    @Override
    void configure(Qfid job) {
        qae.configure(job.method(method).depths(grover.depths));
        ifGiven(device, job::device);
        ifGiven(bases, job::bases);
        ifGiven(backend, job::backend);
    }

    @Override
    int report(Qfid job, Console console) {
        Crosscheck check = job.crosscheck();
        Crosscheck.Comparison worst = check.worst();
        if (json) {
            console.json(
                    "maxTotalVariation",
                    check.maxTotalVariation(),
                    "passed",
                    check.passed(),
                    "tolerance",
                    check.tolerance(),
                    "circuits",
                    check.circuits(),
                    "iterations",
                    check.iterations(),
                    "seed",
                    check.seed());
        } else {
            console.line("Likeliest outcomes of the worst circuit (snapshot " + worst.snapshot() + ", overlap "
                    + Text.fixed(worst.overlap(), 6) + ", dither " + Text.fixed(worst.dither(), 4) + "):");
            console.line((method == Method.QAE ? "       y" : "  missed") + "    gate level   closed form");
            Comparator<Integer> likeliest = Comparator.comparingDouble(
                    y -> -Math.max(worst.gateLevel().get(y), worst.closedForm().get(y)));
            IntStream.range(0, worst.gateLevel().size())
                    .boxed()
                    .sorted(likeliest)
                    .limit(MOST_SHOWN)
                    .sorted()
                    .forEach(y -> console.line(String.format(
                            Locale.ROOT,
                            "%8d%14.9f%14.9f",
                            y,
                            worst.gateLevel().get(y),
                            worst.closedForm().get(y))));
            console.line((check.passed() ? "Passed" : "FAILED") + ": total variation up to "
                    + Text.scientific(check.maxTotalVariation()) + " over " + Text.count(check.circuits(), "circuit")
                    + ", tolerance " + Text.scientific(check.tolerance()) + ", seed " + check.seed());
        }
        return check.passed() ? 0 : 1;
    }
}
