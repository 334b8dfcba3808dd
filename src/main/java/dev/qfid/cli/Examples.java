package dev.qfid.cli;

import dev.qfid.support.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The examples under each command's help. */
final class Examples {
    private Examples() {}

    /** Each is a line that starts with "# ", and a command on the next. They can be run in order. */
    static List<String> lines() {
        return Resources.text(Examples.class, "examples.txt").lines().toList();
    }

    /** A command that only groups others gets the first of theirs. */
    static void addTo(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        List<String> lines = lines();
        List<String> footer = new ArrayList<>(List.of("", "Examples:"));
        IntStream.range(0, lines.size())
                .filter(i -> (lines.get(i) + " ").startsWith(spec.qualifiedName() + " "))
                .limit(4)
                .forEach(i -> footer.addAll(List.of("  " + lines.get(i - 1), "  " + lines.get(i))));
        footer.addAll(List.of(spec.usageMessage().footer()));
        // The footer would wrap a long command, which could then not be pasted.
        command.getHelpSectionMap()
                .put(
                        CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER,
                        help -> String.format(Locale.ROOT, String.join("%n", footer) + "%n"));
    }
}
