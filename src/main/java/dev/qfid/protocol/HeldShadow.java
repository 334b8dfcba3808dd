package dev.qfid.protocol;

import dev.qfid.stabilizer.Basis;
import dev.qfid.support.Draw;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A shadow in memory. */
public record HeldShadow(List<Round> all, Provenance provenance) implements Shadow {
    /** Made-up snapshots, whose circuits are as long as real ones', for judging Alice's work before Bob has run. */
    public static HeldShadow typical(int qubits, int rounds, long seed) {
        return new HeldShadow(
                IntStream.range(0, rounds)
                        .mapToObj(index -> new Round(
                                index,
                                Basis.random(qubits, Draw.FORECAST.stream(seed, index)),
                                List.of(BigInteger.ZERO),
                                OptionalDouble.empty()))
                        .toList(),
                Provenance.IDEAL);
    }

    @Override
    public int qubits() {
        return all.get(0).basis().qubits();
    }

    @Override
    public int rounds() {
        return all.size();
    }

    @Override
    public long copies() {
        return all.stream().mapToLong(round -> round.outcomes().size()).sum();
    }

    @Override
    public boolean isCalibrated() {
        return all.stream().anyMatch(round -> round.calibration().isPresent());
    }

    @Override
    public <R> void map(Workers workers, Function<Round, R> work, Consumer<R> sink) {
        workers.map(all.iterator(), work, sink);
    }
}
