package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RunFailedException;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line. Exits with 0 on success, 2 for bad input or flags, and 1 for a failed run or check. */
@Command(
        name = "qfid",
        description = "Estimates how well a quantum device prepared a state.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        footer = "%nIn every string that qfid reads or writes, character i is qubit i, leftmost first.")
public final class Main {
    private static final int BAD_INPUT = 2;
    private static final int FAILED = 1;

    private Main() {}

    public static void main(String[] args) {
        PrintStream out = printer(FileDescriptor.out);
        Console console = new Console(System.in, out, standardError(), Integer.getInteger("qfid.columns", 0));
        if ("1".equals(System.getenv("QFID_EVENTS"))) {
            console.writeEvents();
        }
        System.exit(run(args, console, job -> job));
    }

    /** The launcher filters Java's own standard error, and passes the real one as another descriptor. */
    private static PrintStream standardError() {
        Integer number = Integer.getInteger("qfid.stderr");
        if (number == null) {
            return System.err;
        }
        try {
            Constructor<FileDescriptor> descriptor = FileDescriptor.class.getDeclaredConstructor(int.class);
            return descriptor.trySetAccessible() ? printer(descriptor.newInstance(number)) : System.err;
        } catch (ReflectiveOperationException e) {
            return System.err;
        }
    }

    private static PrintStream printer(FileDescriptor descriptor) {
        return new PrintStream(
                new BufferedOutputStream(new FileOutputStream(descriptor)),
                descriptor != FileDescriptor.out,
                StandardCharsets.UTF_8);
    }

    /** {@code adjust} has the last word on the job, after the flags. */
    static int run(String[] args, Console console, UnaryOperator<Qfid> adjust) {
        CommandLine parser = parser(args);
        try {
            CommandLine.ParseResult parsed = parser.parseArgs(args);
            List<CommandLine> chain = parsed.asCommandLineList();
            CommandLine chosen = chain.get(chain.size() - 1);
            parser.setOut(new PrintWriter(new OutputStreamWriter(console.out(), StandardCharsets.UTF_8), true));
            chain.stream().filter(CommandLine::isUsageHelpRequested).forEach(Examples::addTo);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            }
            if (!(chosen.getCommand() instanceof Action action)) {
                console.error("expected a command\n" + chosen.getUsageMessage(CommandLine.Help.Ansi.OFF));
                return BAD_INPUT;
            }
            int status = action.run(console, adjust);
            if (console.out().checkError()) {
                console.error("the result could not be written to standard output");
                return FAILED;
            }
            return status;
        } catch (CommandLine.ParameterException e) {
            console.error(e.getMessage() + "\nTry '"
                    + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return BAD_INPUT;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            if (!isExiting()) {
                console.error(describe(e));
            }
            if (Arrays.asList(args).contains("--debug")) {
                console.trace(e);
            }

            return e instanceof InvalidInputException ? BAD_INPUT : FAILED;
        }
    }

    static CommandLine parser(String[] args) {
        CommandLine root = new CommandLine(new Main());
        if (Arrays.equals(args, new String[] {"--version"})) {
            return root;
        }
        Supplier<Object> compile =
                () -> withNamed(new CommandLine(new CompileCommand()), args, 1, CompileCommand.subcommands());
        Supplier<Object> devices =
                () -> new CommandLine(new DevicesCommand()).addSubcommand(new DevicesCommand.Import());
        Map<String, Supplier<Object>> commands = new HashMap<>();
        commands.put("estimate", EstimateCommand::new);
        commands.put("shadow", ShadowCommand::new);
        commands.put("compile", compile);
        commands.put("simulate", SimulateCommand::new);
        commands.put("draw", DrawCommand::new);
        commands.put("crosscheck", CrosscheckCommand::new);
        commands.put("devices", devices);
        commands.put("plan", PlanCommand::new);
        commands.put("ingest", IngestCommand::new);
        commands.put("completion", CompletionCommand::new);
        commands.put("paper", PaperCommand::new);
        commands.put("report", ReportCommand::new);
        commands.put("check", CheckCommand::new);
        commands.put("status", RunCommand.Status::new);
        commands.put("resume", RunCommand.Resume::new);
        commands.put("cancel", RunCommand.Cancel::new);
        withNamed(root, args, 0, commands);
        return root.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    }

    /** Reflecting on a command takes time, so only the one that was named is set up, or all if none was. */
    private static CommandLine withNamed(
            CommandLine parent, String[] args, int position, Map<String, Supplier<Object>> commands) {
        String named = position < args.length ? args[position] : "";
        new TreeMap<>(commands).forEach((name, command) -> {
            if (name.equals(named) || !commands.containsKey(named)) {
                parent.addSubcommand(name, command.get());
            }
        });
        return parent;
    }

    /** After Ctrl-C, work fails because its output is being cleared away, which is no news to the user. */
    private static boolean isExiting() {
        try {
            return Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
        } catch (IllegalStateException exiting) {
            return true;
        }
    }

    private static String describe(Throwable failure) {
        if (failure instanceof InvalidInputException || failure instanceof RunFailedException) {
            return String.valueOf(failure.getMessage());
        }
        if (failure instanceof OutOfMemoryError) {
            return "out of memory; use fewer --threads, or give Java more with QFID_JAVA_OPTS=-Xmx<size>";
        }
        if (failure instanceof UncheckedIOException) {
            return "could not write the output: " + failure.getMessage();
        }
        return "the run failed: " + failure + " (--debug shows where)";
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "qfid " + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
