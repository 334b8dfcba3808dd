package dev.qfid.compile;

import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.synth.CoupledReflection;
import dev.qfid.synth.ZeroReflection;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** S₀ on a chip's qubits, leaving each where it was. */
final class RoutedReflection {
    private RoutedReflection() {}

    /** {@code often} asks for a wider search, for the reflection that runs in every step. */
    static Sequence on(Chip chip, int[] qubits, int[] work, int mostWork, boolean often, RandomGenerator random) {
        Patch patch = new Patch(chip, AliceLayout.joined(qubits, work));
        if (patch.size() <= CoupledReflection.WIDEST) {
            int beam = Math.max(4, (often ? 12_000 : 3000) / (patch.size() * patch.size()));
            Optional<Operation> found =
                    CoupledReflection.find(patch.coupling, qubits.length, Math.min(mostWork, work.length), beam);
            if (found.isPresent()) {
                return Sequence.of(found.get()).onQubits(qubit -> patch.labels[qubit]);
            }
        }
        // Too wide to search, or with no work qubit: the fully coupled form goes through the router.
        int size = qubits.length + Math.min(mostWork, work.length);
        Sequence whole = Flattening.apply(Sequence.of(ZeroReflection.on(
                Placement.identity(qubits.length),
                IntStream.range(qubits.length, size).toArray())));
        return Routing.route(
                whole, new Patch(chip, Arrays.copyOf(patch.labels, size)), Placement.identity(size), true, random);
    }
}
