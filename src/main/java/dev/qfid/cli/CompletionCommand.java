package dev.qfid.cli;

import dev.qfid.Qfid;
import java.util.function.UnaryOperator;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print the script that completes qfid's commands and flags in bash and zsh.")
final class CompletionCommand extends Action {
    @Override
    int execute(Console console, UnaryOperator<Qfid> adjust) {
        String script = AutoComplete.bash("qfid", Main.parser(new String[0]));
        if (json) {
            console.json("script", script);
        } else {
            console.out().print(script);
        }
        return 0;
    }
}
