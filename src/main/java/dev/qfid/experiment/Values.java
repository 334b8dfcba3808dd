package dev.qfid.experiment;

import dev.qfid.overlap.CircuitDesign;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Contribution;
import dev.qfid.protocol.GeneratorCheck;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Results;
import dev.qfid.protocol.Round;
import dev.qfid.protocol.Sample;
import dev.qfid.protocol.Shadow;
import dev.qfid.shadow.BasisSetting;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.state.LocalGenerators;
import dev.qfid.state.Target;
import dev.qfid.support.Json;
import dev.qfid.support.Lazy;
import dev.qfid.support.LazyList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rounds that an estimate is made from, with the way to the value of each and to the generators that it measures. */
public record Values(
        Analysis analysis,
        LazyList<Round> rounds,
        long copies,
        Function<Round, Sample> reading,
        Function<Round, List<GeneratorCheck>> checks) {
    // A global basis holds a given generator once in 2^n + 1 draws.
    private static final int WIDEST_CHECKED_BY_CHANCE = 10;

    /** From Bob's own rounds. */
    static Values of(Analysis analysis, Shadow shadow, Supplier<Target> target) {
        Supplier<List<Pauli>> generators = new Lazy<>(
                () -> analysis.qubits() <= WIDEST_CHECKED_BY_CHANCE ? LocalGenerators.of(target.get()) : List.of());
        return new Values(
                analysis,
                shadow.rounds(),
                shadow.copies(),
                round -> round.sample(target),
                round -> round.setting() instanceof BasisSetting drawn
                        ? GeneratorCheck.among(generators.get(), drawn.basis())
                        : round.setting().generators());
    }

    /** From the results of Alice's circuits. */
    static Values of(Results results) {
        Analysis analysis = results.analysis();
        CircuitDesign design = (CircuitDesign) analysis.design();
        return new Values(
                analysis,
                results.rounds(),
                results.copies(),
                round -> design.sample(analysis.qubits(), round.results(), analysis.calibratesAlice())
                        .orElseThrow(),
                round -> List.of());
    }

    public LazyList<Contribution> contributions() {
        return rounds.map(this::contribution);
    }

    private Contribution contribution(Round round) {
        String support = analysis.mitigate() && round.results().get(0).meaning() instanceof Meaning.Setting setting
                ? setting.support()
                : "";
        return new Contribution(
                reading.apply(round),
                support,
                round.calibration(),
                checks.apply(round).stream()
                        .map(check -> check.on(round.outcomes()))
                        .toList());
    }

    /** The same as JSON, with what each circuit found if {@code withCircuits}. */
    LazyList<String> lines(boolean withCircuits) {
        return rounds.map(round -> {
            Map<String, @Nullable Object> fields = contribution(round).fields();
            if (withCircuits) {
                fields.put(
                        "circuits",
                        round.results().stream()
                                .map(result -> result.summary(analysis.qubits()))
                                .toList());
            }
            return Json.compact(fields);
        });
    }
}
