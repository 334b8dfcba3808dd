package dev.qfid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.GateOp;
import dev.qfid.device.Coupling;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** A random connected device with sparse labels, uneven errors, a dead qubit and a dead coupling. */
public final class RandomDevice {
    private RandomDevice() {}

    public static Device of(int working, NativeGates gates, RandomGenerator random) {
        Coupling coupling = random.nextInt(6) == 0 ? Coupling.allToAll(working) : Randomly.coupling(working, random);
        int[] labels = Randomly.qubits(working + 1, 2 * working + 2, random);
        SortedMap<Integer, Device.Qubit> qubits = new TreeMap<>();
        Map<List<Integer>, Device.Link> links = new HashMap<>();
        for (int b = 0; b <= working; b++) {
            qubits.put(
                    labels[b],
                    new Device.Qubit(b == working ? 1 : 1e-4, random.nextDouble(0.05), 1e-8, 1e-6, 1e-6, 0, 0));
            for (int a = 0; a < b; a++) {
                // The dead qubit is perfectly coupled to all, and so is every missing pair but for its error.
                double error =
                        b == working ? 0 : coupling.couples(a, b) ? Math.pow(10, -1 - 2 * random.nextDouble()) : 1;
                links.put(
                        List.of(Math.min(labels[a], labels[b]), Math.max(labels[a], labels[b])),
                        new Device.Link(error, 1e-7));
            }
        }
        return new Device("random", "", "", List.of(), gates, true, true, true, Device.Limits.NONE, qubits, links);
    }

    /** Checks couplings against the profile's own figures, apart from the compiler's verifier. */
    public static void assertRunsOn(Circuit circuit, Device device) {
        circuit.body().forEachDistinct(operation -> {
            if (operation instanceof GateOp gate) {
                assertThat(device.gates().gates()).contains(gate.gate());
                assertThat(Arrays.stream(gate.qubits())
                                .allMatch(qubit -> device.qubit(qubit).gateError() < 1))
                        .isTrue();
                assertThat(gate.width() == 1
                                || device.link(gate.qubit(0), gate.qubit(1)).error() < 1)
                        .isTrue();
            }
        });
    }
}
