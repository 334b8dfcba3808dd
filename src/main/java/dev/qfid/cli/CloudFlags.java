package dev.qfid.cli;

import dev.qfid.api.Cloud;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a run may use a provider. */
final class CloudFlags {
    @Option(
            names = "--max-cost",
            order = 80,
            paramLabel = "USD",
            description = "Send without asking while the whole run is estimated to cost no more than this.")
    @Nullable
    Double maxCost;

    @Option(
            names = {"-y", "--yes"},
            order = 80,
            description = "Agree to the cost without being asked.")
    boolean yes;

    @Option(names = "--dry-run", order = 80, description = "Show the cost and write the requests, but send none.")
    boolean dryRun;

    @Option(names = "--no-wait", order = 80, description = "Stop once the jobs are sent; 'qfid resume' collects them.")
    boolean noWait;

    @Option(
            names = "--provider-option",
            order = 80,
            paramLabel = "NAME=VALUE",
            description = "A provider's own setting, such as s3-bucket or ibm-program.")
    Map<String, String> options = new LinkedHashMap<>();

    Cloud cloud() {
        return new Cloud(
                maxCost == null ? OptionalDouble.empty() : OptionalDouble.of(maxCost),
                yes,
                dryRun,
                !noWait,
                options,
                System.getenv());
    }
}
