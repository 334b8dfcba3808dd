package dev.qfid.cli;

import dev.qfid.Account;
import dev.qfid.Qfid;
import dev.qfid.api.Cloud;
import dev.qfid.api.Finding;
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
        List<Finding> findings = Account.check(backend, cloud, console);
        boolean passed = findings.stream().allMatch(finding -> finding.result() == Finding.Result.PASSED);
        if (json) {
            console.json("backend", backend, "passed", passed, "steps", findings.stream().map(CheckCommand::fields).toList());
        } else {
            findings.forEach(finding -> show(finding, console));
        }
        return passed ? 0 : 1;
    }

    private static Object fields(Finding finding) {
        return Json.object(
                "step", finding.step(),
                "result", Text.label(finding.result()),
                "detail", finding.detail(),
                "remedy", finding.remedy());
    }

    private static void show(Finding finding, Console console) {
        String step = finding.step();
        console.field(
                step.substring(0, 1).toUpperCase(Locale.ROOT) + step.substring(1),
                Text.label(finding.result()) + ": " + finding.detail());
        if (!finding.remedy().isEmpty()) {
            console.field("  What to do", finding.remedy());
        }
    }
}
