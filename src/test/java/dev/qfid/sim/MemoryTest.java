package dev.qfid.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.cli.Main;
import dev.qfid.testing.ChildJava;
import dev.qfid.testing.Randomly;
import dev.qfid.testing.States;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class MemoryTest {
    private static final int QUBITS = 24;
    private static final int STATE_MEBIBYTES = 16 << (QUBITS - 20);

    /** The child has no Vector API, so this also runs the engine without it. */
    @Tag("full")
    @Test
    @Timeout(120)
    void allQubitsAreListedAndSampledInLittleMoreThanTheState(@TempDir Path folder)
            throws IOException, InterruptedException {
        List<String> options =
                List.of("-Xmx" + (STATE_MEBIBYTES * 6 / 5 + 128) + "m", "-XX:+UseParallelGC", "-Xmn128m");
        String outcomes = "[0, " + ((1 << QUBITS) - 1) + "]";
        assertThat(ChildJava.output(folder, options, Child.class, List.of()).lines())
                .endsWith(outcomes, outcomes);
    }

    /** A state of 19 qubits takes 8 MiB, and each thread as much again. */
    @Tag("full")
    @Test
    void theClosedFormCountsTheThreadsThatWereAskedForAndNotTheCores(@TempDir Path folder)
            throws IOException, InterruptedException {
        List<String> estimate = List.of(
                "estimate",
                States.write("random", 19, folder).toString(),
                "--backend",
                "model",
                "--method",
                "exact",
                "-N",
                "1",
                "--threads",
                "1");
        List<String> options = List.of("-Xmx100m", "-XX:ActiveProcessorCount=64", "-XX:TieredStopAtLevel=1");
        assertThat(ChildJava.output(folder, options, Main.class, estimate)).contains("Fidelity");
        Circuit small = Randomly.target(20, 1);
        assertThat(PureState.fits(small, 1)).isTrue();
        assertThat(PureState.fits(small, 4096)).isFalse();
    }

    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            List<Operation> gates = new ArrayList<>(List.of(Gate.RY.by(1.3, 0)));
            for (int qubit = 1; qubit < QUBITS; qubit++) {
                gates.add(Gate.CX.on(qubit - 1, qubit));
            }
            Circuit circuit = new Circuit(QUBITS, 0, Sequence.of(gates));
            Simulator simulator = Simulator.stateVector(2);
            System.out.println(simulator.distribution(circuit).probabilities().keySet());
            System.out.println(new TreeSet<BigInteger>(simulator.sample(circuit, 100, new SplittableRandom(1))));
        }
    }
}
