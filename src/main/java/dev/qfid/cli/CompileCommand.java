package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.api.Compilation;
import dev.qfid.api.Format;
import dev.qfid.api.Method;
import dev.qfid.method.Methods;
import dev.qfid.method.Protocol;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "compile",
        description = "Write circuits and a manifest to a folder.",
        mixinStandardHelpOptions = true,
        synopsisSubcommandLabel = "COMMAND")
final class CompileCommand {
    abstract static class Writing extends JobCommand {
        @Option(
                names = {"-o", "--output"},
                required = true,
                paramLabel = "DIR",
                description = "The folder to write.")
        Path output = Path.of("");

        @Option(
                names = "--format",
                paramLabel = "NAME",
                description = "One of ${COMPLETION-CANDIDATES}. Default: qasm2.")
        Format format = Format.QASM2;

        @Option(names = "--flat", description = "Unroll loops and gate definitions, as qasm2 always does.")
        boolean flat;

        @Option(
                names = "--force",
                description = "Write into a folder that is not empty, replacing the circuits of an earlier compile.")
        boolean force;

        @Mixin
        PreparationFlags preparation = new PreparationFlags();

        @Mixin
        DeviceFlags device = new DeviceFlags();

        abstract Compilation compile(Qfid job);

        @Override
        void configure(Qfid job) {
            device.configure(
                    preparation.configure(job).format(format).flat(flat).overwrite(force));
        }

        @Override
        final int report(Qfid job, Console console) {
            Compilation done = compile(job);
            if (json) {
                console.json(
                        "manifest",
                        done.manifest().toString(),
                        "circuits",
                        done.circuits(),
                        "qubits",
                        done.qubits(),
                        "oneQubitGates",
                        done.oneQubitGates(),
                        "twoQubitGates",
                        done.twoQubitGates(),
                        "twoQubitDepth",
                        done.twoQubitDepth(),
                        "depth",
                        done.depth(),
                        "device",
                        done.device().map(Compilation.OnDevice::name).orElse(null),
                        "layout",
                        done.device().map(Compilation.OnDevice::layout).orElse(null),
                        "seconds",
                        done.device().map(Compilation.OnDevice::seconds).orElse(null),
                        "errorFreeChance",
                        done.device().map(Compilation.OnDevice::errorFreeChance).orElse(null),
                        "bytes",
                        done.bytes(),
                        "seed",
                        done.seed());
                return 0;
            }
            console.field(
                    "Wrote",
                    Text.count(done.circuits(), "circuit") + " (" + Text.size((double) done.bytes()) + ") and "
                            + done.manifest());
            console.field("Qubits", Integer.toString(done.qubits()));
            console.field(
                    "Mean gates",
                    Text.fixed(done.twoQubitGates(), 1) + " on two qubits, " + Text.fixed(done.oneQubitGates(), 1)
                            + " on one");
            console.field(
                    "Mean depth",
                    Text.fixed(done.twoQubitDepth(), 1) + " in two-qubit gates, " + Text.fixed(done.depth(), 1)
                            + " in all");
            done.device().ifPresent(on -> {
                console.field("Device", on.name() + ", from qubits " + on.layout());
                console.field("Mean duration", Text.fixed(on.seconds() * 1e6, 2) + " microseconds a shot");
                double probability = on.errorFreeChance();
                console.field(
                        "Error-free shot",
                        probability >= 1e-3
                                ? Text.fixed(100 * probability, 1) + "% probability"
                                : (probability == 0 ? "no real" : Text.scientific(probability))
                                        + " probability, so this device would return noise");
            });
            console.field("Seed", Long.toString(done.seed()));
            return 0;
        }
    }

    /** A subcommand for each scheme, and those for Alice, for any circuit and for a state. */
    static Map<String, Supplier<Object>> subcommands() {
        Map<String, Supplier<Object>> commands = new HashMap<>(Map.of(
                "qae", ForAlice::new, "grover", ForGrover::new, "circuit", ForAnyCircuit::new, "state", OfState::new));
        for (Protocol protocol : Methods.ALL) {
            commands.putIfAbsent(protocol.kind(), () -> {
                CommandLine command = new CommandLine(
                        protocol.scheme().followsTarget()
                                ? new ForTarget(protocol.method())
                                : new ForShadow(protocol.method()));
                command.getCommandSpec()
                        .name(protocol.kind())
                        .usageMessage()
                        .description(protocol.scheme().description());
                return command;
            });
        }
        return commands;
    }

    abstract static class ForBob extends Writing {
        private final Method method;

        @Option(names = "-N", paramLabel = "N", description = "Random bases. Default: 1000.")
        @Nullable
        Integer bases;

        @Option(
                names = "--shots",
                paramLabel = "R",
                description =
                        "The shots to plan for each circuit, or at least so many where the method needs more. Default: 1.")
        @Nullable
        Integer shots;

        @Mixin
        MitigationFlags mitigation = new MitigationFlags();

        ForBob(Method method) {
            this.method = method;
        }

        @Override
        Compilation compile(Qfid job) {
            ifGiven(bases, job::bases);
            ifGiven(shots, job::shots);
            return mitigation.configure(job).compile(method, output);
        }
    }

    static final class ForShadow extends ForBob {
        @Mixin
        BlockSizeFlag blocks = new BlockSizeFlag();

        ForShadow(Method method) {
            super(method);
        }

        @Override
        Compilation compile(Qfid job) {
            blocks.configure(job);
            return super.compile(job);
        }
    }

    static final class ForTarget extends ForBob {
        @Option(names = "--prepared", paramLabel = "FILE", description = "Bob's circuit. Default: the target.")
        @Nullable
        Path prepared;

        ForTarget(Method method) {
            super(method);
        }

        @Override
        Compilation compile(Qfid job) {
            ifGiven(prepared, job::prepared);
            return super.compile(job);
        }
    }

    @Command(name = "circuit", description = "Simplify any circuit, and fit it to a device.")
    static final class ForAnyCircuit extends Writing {
        @Override
        Compilation compile(Qfid job) {
            return job.compileCircuit(output);
        }
    }

    abstract static class Overlapping extends Writing {
        @Option(names = "--shadow", required = true, paramLabel = "FILE", description = "Bob's shadow.")
        Path shadow = Path.of("");

        @Option(names = "-N", paramLabel = "N", description = "Take only the first N bases.")
        @Nullable
        Integer bases;

        @Mixin
        MitigationFlags mitigation = new MitigationFlags();

        @Override
        void configure(Qfid job) {
            super.configure(mitigation.configure(job.shadow(shadow)));
            ifGiven(bases, job::bases);
        }
    }

    @Command(name = "qae", description = "Write Alice's QAE circuits for the target in FILE, one for each snapshot.")
    static final class ForAlice extends Overlapping {
        @Mixin
        QaeFlags qae = new QaeFlags();

        @Override
        Compilation compile(Qfid job) {
            qae.configure(job);
            return job.compileQae(output);
        }
    }

    @Command(
            name = "grover",
            description = "Write Alice's Grover circuits for the target in FILE, at each depth for each snapshot.")
    static final class ForGrover extends Overlapping {
        @Mixin
        GroverFlags grover = new GroverFlags();

        @Option(
                names = "--epsilon",
                paramLabel = "E",
                description = "Choose depths whose bias is small beside this error.")
        @Nullable
        Double epsilon;

        @Option(
                names = "--work-qubits",
                paramLabel = "W",
                description = "The most clean qubits that reflections may use.")
        @Nullable
        Integer workQubits;

        @Override
        Compilation compile(Qfid job) {
            ifGiven(epsilon, job::epsilon);
            ifGiven(workQubits, job::workQubits);
            return job.depths(grover.depths).compileGrover(output);
        }
    }

    @Command(name = "state", description = "Write a circuit that prepares the target in FILE, fitted to a device.")
    static final class OfState extends Writing {
        @Override
        Compilation compile(Qfid job) {
            return job.compileState(output);
        }
    }
}
