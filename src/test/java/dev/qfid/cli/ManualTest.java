package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.support.TextInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** The commands in the help and in the docs. */
class ManualTest {
    // These need an account, a vendor's files or minutes. The tests in src/interop run their like.
    private static final Pattern ONLY_PARSED =
            Pattern.compile("^(?!plan ).*(ibm|braket|ionq):|import|ingest|mine\\.json|bob/shadow|paper|ghz9|\\bDIR\\b");
    // Its commands read what its Python writes, so test_tutorial.py runs them and compares their output.
    private static final Path TUTORIAL = Path.of("docs", "tutorial.md");

    @TempDir
    Path out;

    private static String arguments(String command) {
        return command.replaceFirst("^(\\$ )?(\\./)?qfid ", "").replaceFirst(" +#.*", "");
    }

    private static void parse(String command) {
        String[] words = arguments(command).split(" +", -1);
        assertThat(Main.parser(words).parseArgs(words).hasSubcommand()).isTrue();
    }

    private String run(String command) {
        String line = arguments(command);
        if (ONLY_PARSED.matcher(line).find()) {
            parse(command);
            return "";
        }
        Matcher files = Pattern.compile("out/(\\S+)").matcher(line);
        Cli run = Cli.run(
                line.replaceAll("out/\\S+", "%"),
                files.results().map(file -> out.resolve(file.group(1))).toArray());
        assertThat(run.status()).as("%s: %s", command, run.err()).isZero();
        return run.out().replace(out.toString(), "out");
    }

    @Tag("full")
    @Test
    void theExamplesOfTheHelpRun() {
        Examples.lines().stream()
                .filter(line -> !line.startsWith("# "))
                .forEach(line ->
                        run(line.matches("qfid (estimate|shadow|crosscheck|compile).*") ? line + " --seed 1" : line));
    }

    static Stream<String> commands() {
        return withSubcommands(Main.parser(new String[0]));
    }

    private static Stream<String> withSubcommands(CommandLine command) {
        return Stream.concat(
                Stream.of(command.getCommandSpec().qualifiedName()),
                command.getSubcommands().values().stream().flatMap(ManualTest::withSubcommands));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyCommandHasAnExample(String name) {
        assertThat(Cli.run((name + " --help").substring("qfid ".length())).out())
                .containsPattern("Examples:\\R  # .*\\R  " + name + "\\b");
    }

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void aPagesCommandsPrintWhatItShowsAndItsLinksLeadSomewhere(Path page) throws IOException {
        String text = Files.readString(page);
        Pattern.compile("(?m)^((\\$ )?\\./qfid .*)\\n((?:(?!\\$ |\\./qfid |```).*\\n)*)")
                .matcher(text)
                .results()
                .forEach(block -> {
                    if (page.equals(TUTORIAL)) {
                        parse(block.group(1));
                        return;
                    }
                    String printed = run(block.group(1));
                    if (block.group(2) != null && !block.group(3).isEmpty()) {
                        assertThat(printed).isEqualTo(block.group(3));
                    }
                });
        Pattern.compile("\\]\\(([^):#]*)(?:#([^)]+))?\\)")
                .matcher(text)
                .results()
                .forEach(link -> {
                    Path file = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(file).exists();
                    if (link.group(2) != null) {
                        assertThat(TextInput.read(file)
                                        .lines()
                                        .filter(line -> line.startsWith("#"))
                                        .map(heading -> heading.toLowerCase(Locale.ROOT)
                                                .replaceAll("^#+ |[^- \\w]", "")
                                                .replace(' ', '-')))
                                .contains(link.group(2));
                    }
                });
    }
}
