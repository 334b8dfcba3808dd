package dev.qfid.provider.braket;

import dev.qfid.provider.Batch;
import dev.qfid.provider.Provider.Price;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a device takes in one task, when, and at what price. One that takes no sets has room for one circuit.
 *
 * @param dollars for a shot of a QPU or a minute of a simulator, or NaN if that is not known
 * @param hours when it runs tasks, or "" if it does so every day or they are not known
 */
record Terms(boolean sets, int mostCircuits, long leastTotalShots, long mostTotalShots, double dollars, String hours) {
    static final String PROGRAM = "braket.ir.openqasm.program";
    static final String PROGRAM_SET = PROGRAM + "_set";

    private static final int SET_CIRCUITS = 100;
    private static final double TASK_DOLLARS = 0.30;
    // A run of so many tasks is a matter of cents, and needs no advice.
    private static final int FEW_TASKS = 100;

    static Terms ofSets(long leastTotalShots, long mostTotalShots, double shotDollars) {
        return new Terms(true, SET_CIRCUITS, leastTotalShots, mostTotalShots, shotDollars, "");
    }

    static Terms ofSingleCircuits(double dollars) {
        return new Terms(false, 1, 1, Integer.MAX_VALUE, dollars, "");
    }

    /** A price in another unit than the expected one is not known. */
    static Terms read(JsonValue capabilities, String unit) {
        JsonValue sets = capabilities.get("action").get(PROGRAM_SET);
        JsonValue cost = capabilities.get("service").get("deviceCost").orEmpty();
        return new Terms(
                sets.isPresent(),
                (int) sets.orEmpty().get("maximumExecutables").numberOr(1),
                (long) sets.orEmpty().get("minimumTotalShots").numberOr(1),
                (long) sets.orEmpty().get("maximumTotalShots").numberOr(Integer.MAX_VALUE),
                cost.get("unit").textOr("").equals(unit) ? cost.get("price").numberOr(Double.NaN) : Double.NaN,
                hours(capabilities.get("service").get("executionWindows")));
    }

    private static String hours(JsonValue listed) {
        List<String> windows = (listed.isPresent() ? listed.items().stream() : Stream.<JsonValue>empty())
                .map(window -> window.get("executionDay").text() + " " + clock(window.get("windowStartHour")) + " to "
                        + clock(window.get("windowEndHour")))
                .toList();
        return windows.stream().anyMatch(window -> window.startsWith("Everyday")) ? "" : String.join(", ", windows);
    }

    private static String clock(JsonValue time) {
        return time.text().replaceFirst("^(\\d\\d:\\d\\d):.*", "$1");
    }

    Price byTheShot(List<Batch> jobs) {
        String rates = "that is $" + Text.fixed(TASK_DOLLARS, 2) + " a task and " + rate() + " a shot";
        return new Price(
                jobs.stream()
                        .map(job -> TASK_DOLLARS + dollars * (double) job.executions())
                        .toList(),
                Stream.concat(Stream.of(rates), waiting().stream()).toList());
    }

    Optional<String> waiting() {
        return Optional.of("tasks wait for the device's hours in UTC: " + hours).filter(text -> !hours.isEmpty());
    }

    Price byTheMinute(List<Batch> jobs, BraketSimulator simulator) {
        List<Double> seconds = jobs.stream()
                .map(job -> job.circuits().stream().collect(Collectors.summingDouble(simulator::billedSeconds)))
                .toList();
        String rates = "that is " + rate() + " a minute, and at least "
                + Text.fixed(BraketSimulator.LEAST_BILLED_SECONDS, 0) + " s for each circuit, however few its shots";
        boolean slow = seconds.stream().anyMatch(time -> time > BraketSimulator.LEAST_BILLED_SECONDS);
        return new Price(
                seconds.stream().map(time -> time / 60 * dollars).toList(),
                Stream.of(
                                rates,
                                slow
                                        ? "these take longer, by a rough estimate, and --max-cost cannot stop a task that overruns it"
                                        : "",
                                jobs.size() > FEW_TASKS ? "a first try costs less with a small -N, such as 40" : "")
                        .filter(remark -> !remark.isEmpty())
                        .toList());
    }

    private String rate() {
        return Double.isNaN(dollars) ? "an unknown price" : "$" + Text.plain(dollars);
    }
}
