package dev.qfid.api;

import dev.qfid.support.InvalidInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * How a run may use a provider. By default it shows the cost, sends nothing unless {@link Listener#approve} says yes,
 * and waits for the results.
 *
 * @param maxCost US dollars for the whole run, within which nothing is asked and beyond which nothing is sent
 * @param approved a yes to every cost within {@code maxCost}
 * @param dryRun whether to write the requests and stop
 * @param options the provider options, by name
 * @param environment where credentials and endpoints are looked up
 */
public record Cloud(
        OptionalDouble maxCost,
        boolean approved,
        boolean dryRun,
        boolean waits,
        Map<String, String> options,
        Map<String, String> environment) {
    public static final Cloud DEFAULT =
            new Cloud(OptionalDouble.empty(), false, false, true, Map.of(), System.getenv());

    public Cloud {
        if (!(maxCost.orElse(0) >= 0 && Double.isFinite(maxCost.orElse(0)))) {
            throw new InvalidInputException("--max-cost must be zero or more dollars, but is " + maxCost.getAsDouble());
        }
        options = Map.copyOf(options);
        environment = Map.copyOf(environment);
    }

    public Cloud withMaxCost(double dollars) {
        return new Cloud(OptionalDouble.of(dollars), approved, dryRun, waits, options, environment);
    }

    public Cloud withApproval(boolean on) {
        return new Cloud(maxCost, on, dryRun, waits, options, environment);
    }

    public Cloud withDryRun(boolean on) {
        return new Cloud(maxCost, approved, on, waits, options, environment);
    }

    public Cloud withWaiting(boolean on) {
        return new Cloud(maxCost, approved, dryRun, on, options, environment);
    }

    public Cloud withOption(String name, String value) {
        Map<String, String> more = new HashMap<>(options);
        more.put(name, value);
        return new Cloud(maxCost, approved, dryRun, waits, more, environment);
    }

    public Cloud withEnvironment(Map<String, String> variables) {
        return new Cloud(maxCost, approved, dryRun, waits, options, variables);
    }

    /** Leaves out the environment, which holds secrets. */
    @Override
    public String toString() {
        return "Cloud[maxCost=" + maxCost + ", approved=" + approved + ", dryRun=" + dryRun + ", waits=" + waits
                + ", options=" + options + "]";
    }
}
