package dev.qfid.paper;

import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.report.Axis;
import dev.qfid.report.Chart;
import dev.qfid.report.Series;
import dev.qfid.report.Series.Ink;
import dev.qfid.report.Series.Point;
import dev.qfid.report.Series.Style;
import dev.qfid.report.Table;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.Text;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The estimate against M, and the least sufficient M against n. Every n has the same grid of M, so the grid favours no exponent.
 *
 * @param qubits odd, as Z on every qubit leaves the other GHZ states alone
 * @param perOctave how many M there are from one power of two to the next
 */
record Scaling(List<Integer> qubits, int mostIterations, int perOctave, int runs) implements Figure {
    private static final int LEAST_ITERATIONS = 16;
    private static final Noise NOISE = Noise.z(0.1);

    @Override
    public List<Setting> settings() {
        return qubits.stream()
                .flatMap(n -> Stream.concat(Stream.of(exact(n)), byIterations(n).stream()))
                .toList();
    }

    private List<Setting> byIterations(int n) {
        return IntStream.iterate(0, step -> step + 1)
                .map(step -> (int) Math.round(LEAST_ITERATIONS * Math.pow(2, (double) step / perOctave)))
                .takeWhile(m -> m <= mostIterations)
                .distinct()
                .mapToObj(m -> Setting.ofPaper(Target.GHZ, n, NOISE, runs).withIterations(m, false))
                .toList();
    }

    private Setting exact(int n) {
        return Setting.ofPaper(Target.GHZ, n, NOISE, runs).by(Method.EXACT);
    }

    /** Against exact overlaps on the same shadows, which takes Bob's randomness out. */
    private double bias(Setting setting, Results results) {
        return results.of(setting).mean() - results.of(exact(setting.qubits())).mean();
    }

    /** The first place where the bias is small enough, and is so at most of the later ones. */
    static OptionalInt firstSufficient(double[] biases) {
        IntPredicate small = i -> Math.abs(biases[i]) < ACCURACY;
        return IntStream.range(0, biases.length)
                .filter(i -> small.test(i)
                        && 2
                                        * IntStream.range(i + 1, biases.length)
                                                .filter(small)
                                                .count()
                                > biases.length - i - 1)
                .findFirst();
    }

    private int sufficient(int n, Results results) {
        List<Setting> grid = byIterations(n);
        return grid.get(firstSufficient(grid.stream()
                                .mapToDouble(setting -> bias(setting, results))
                                .toArray())
                        .orElseThrow(() -> new RunFailedException(
                                "no M up to " + mostIterations + " is sufficient for " + n + " qubits")))
                .iterations();
    }

    PowerLaw fit(Results results) {
        return PowerLaw.fitted(qubits, n -> sufficient(n, results));
    }

    @Override
    public List<Chart> charts(Results results) {
        return Stream.concat(qubits.stream().map(n -> againstIterations(n, results)), Stream.of(againstQubits(results)))
                .toList();
    }

    private Chart againstIterations(int n, Results results) {
        double truth = results.truth(exact(n));
        int least = sufficient(n, results);
        List<Point> points = byIterations(n).stream()
                .map(setting -> Point.around(
                        setting.iterations(),
                        results.of(setting).mean(),
                        results.of(setting).deviation()))
                .toList();
        return new Chart(
                "iterations-" + n,
                "The estimate against M, on " + n + " qubits",
                "GHZ with p = 0.1: means and standard deviations of " + runs + " runs, on the same shadows at every M.",
                Axis.log("QAE iterations M", 2).over(LEAST_ITERATIONS, mostIterations),
                Axis.linear("Fidelity").over(0.6, 1.3).inSteps(0.1),
                List.of(
                        new Series("Estimate", Style.LINE, Ink.BLUE, points),
                        new Series(
                                "True ± 0.02",
                                Style.BAND,
                                Ink.DARK,
                                List.of(
                                        Point.around(LEAST_ITERATIONS, truth, ACCURACY),
                                        Point.around(mostIterations, truth, ACCURACY))),
                        new Series("", Style.BAND, Ink.BLUE, points),
                        new Series(
                                "Sufficient: M = " + least,
                                Style.DASHED,
                                Ink.RED,
                                List.of(Point.at(least, 0.6), Point.at(least, 1.3)))));
    }

    private Chart againstQubits(Results results) {
        PowerLaw fit = fit(results);
        int first = qubits.get(0);
        List<Integer> ends = List.of(first, qubits.get(qubits.size() - 1));
        return new Chart(
                "sufficient-iterations",
                "The least sufficient M grows as √d",
                "The least M whose bias is under 0.02, there and at most of the larger M. The fit has β = "
                        + Text.fixed(fit.beta(), 3) + " ± " + Text.fixed(fit.betaError(), 3) + "; the paper has 0.52.",
                Axis.linear("Qubits n").over(first - 1, ends.get(1) + 1).inSteps(1),
                Axis.log("Least sufficient M", 10),
                List.of(
                        new Series(
                                "Measured",
                                Style.DOTS,
                                Ink.BLUE,
                                qubits.stream()
                                        .map(n -> Point.at(n, sufficient(n, results)))
                                        .toList()),
                        new Series(
                                Text.fixed(fit.alpha(), 1) + "·d^" + Text.fixed(fit.beta(), 2),
                                Style.DASHED,
                                Ink.DARK,
                                ends.stream().map(n -> Point.at(n, fit.at(n))).toList()),
                        new Series(
                                "In proportion to d",
                                Style.LINE,
                                Ink.RED,
                                ends.stream()
                                        .map(n -> Point.at(n, Math.scalb(fit.at(first), n - first)))
                                        .toList())));
    }

    @Override
    public Map<String, Table> tables(Results results) {
        PowerLaw fit = fit(results);
        List<Setting> all =
                qubits.stream().flatMap(n -> byIterations(n).stream()).toList();
        return Map.of(
                "iterations",
                results.table(all.stream())
                        .with(
                                "bias",
                                all.stream()
                                        .map(setting -> bias(setting, results))
                                        .toList()),
                "sufficient-iterations",
                new Table(
                        List.of("qubits", "sufficient_M", "fit", "alpha", "beta"),
                        qubits.stream()
                                .map(n ->
                                        List.<Object>of(n, sufficient(n, results), fit.at(n), fit.alpha(), fit.beta()))
                                .toList()));
    }
}
