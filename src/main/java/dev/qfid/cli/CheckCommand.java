package dev.qfid.cli;

import dev.qfid.Account;
import dev.qfid.Qfid;
import dev.qfid.api.CheckStep;
import dev.qfid.api.Cloud;
import dev.qfid.support.Json;
import dev.qfid.support.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Check your account with a provider, as far as a price. It spends nothing.")
final class CheckCommand extends Action {
    @Parameters(paramLabel = "BACKEND", description = "ibm:NAME, braket:NAME or ionq:NAME.")
    String backend = "";

    @Option(names = "--provider-option", paramLabel = "NAME=VALUE", description = "As for the run that is to follow.")
    Map<String, String> options = new LinkedHashMap<>();

    @Override
    int execute(Console console, UnaryOperator<Qfid> adjust) {
        Cloud cloud = Cloud.DEFAULT;
        for (Map.Entry<String, String> option : options.entrySet()) {
            cloud = cloud.withOption(option.getKey(), option.getValue());
        }
        List<CheckStep> steps = Account.check(backend, cloud, console);
        boolean passed = steps.stream().allMatch(step -> step.result() == CheckStep.Result.PASSED);
        if (json) {
            console.json(
                    "backend",
                    backend,
                    "passed",
                    passed,
                    "steps",
                    steps.stream().map(CheckCommand::fields).toList());
        } else {
            steps.forEach(step -> show(step, console));
        }
        return passed ? 0 : 1;
    }

    private static Object fields(CheckStep step) {
        return Json.object(
                "step", step.name(),
                "result", Text.label(step.result()),
                "detail", step.detail(),
                "remedy", step.remedy());
    }

    private static void show(CheckStep step, Console console) {
        String name = step.name();
        console.field(
                name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1),
                Text.label(step.result()) + ": " + step.detail());
        if (!step.remedy().isEmpty()) {
            console.field("  What to do", step.remedy());
        }
    }
}
