package dev.qfid.export;

import dev.qfid.api.Format;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.qasm.write.DeviceSyntax;
import dev.qfid.qasm.write.QasmWriter;
import dev.qfid.qasm.write.Syntax;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RepeatedText;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes circuits in one format, for a device or for none. {@code marked} adds the comments that drawings use. */
public record Exporter(
        Format format, boolean flat, @Nullable Device device, boolean marked) {
    public Exporter {
        if (format == Format.IONQ && (device == null || device.gates() != NativeGates.GPI_GPI2_ZZ)) {
            throw new InvalidInputException("--format ionq takes only the gates " + NativeGates.GPI_GPI2_ZZ
                    + "; use a device that has them, such as ionq_forte");
        }
    }

    /** With no comments, so that a provider is sent nothing but the circuit. */
    public Exporter(Format format, boolean flat, @Nullable Device device) {
        this(format, flat, device, false);
    }

    public String extension() {
        return format == Format.IONQ ? ".json" : ".qasm";
    }

    public RepeatedText text(Circuit circuit) {
        return switch (format) {
            case QASM2 -> standard(circuit, new Syntax.Qasm2());
            case QASM3 -> standard(circuit, new Syntax.Qasm3());
            case BRAKET -> isForSimulator() ? braket(whole(numbered(circuit)), false) : braket(circuit, device != null);
            case IONQ -> IonqJson.write(gatesOf(circuit), circuit.body().qubitSpan());
        };
    }

    private RepeatedText standard(Circuit circuit, Syntax version) {
        return QasmWriter.write(
                measuresLast() ? measuringLast(circuit) : circuit,
                device == null ? version : new DeviceSyntax.Standard(version, device),
                flat,
                marked);
    }

    /** AQT takes nothing after the first measurement, even on another qubit. */
    private boolean measuresLast() {
        return device != null && device.gates() == NativeGates.R_RZ_RXX && !device.reset() && !device.feedForward();
    }

    /** For a circuit in which no gate follows a measurement on its qubit, as verification has shown. */
    private static Circuit measuringLast(Circuit circuit) {
        List<Operation> operations = new ArrayList<>(circuit.body().operations());
        operations.sort(Comparator.comparing(operation -> !operation.isUnitary()));
        return circuit.with(Sequence.of(operations));
    }

    /** Nothing is merged inside a verbatim box, so the fence holds on IonQ too, which takes no barrier. */
    private RepeatedText braket(Circuit circuit, boolean verbatim) {
        Syntax syntax = new DeviceSyntax.Braket(verbatim);
        Sequence gates = gatesOf(circuit);
        if (device != null && (!verbatim || device.gates().hasPartialEntangler())) {
            gates = gates.withoutTiming();
        }
        RepeatedText.Builder file =
                new RepeatedText.Builder().add(QasmWriter.write(circuit.with(gates), syntax, true, marked));
        file.text().append(verbatim ? "}\n" : "");
        measurements(circuit).stream()
                .sorted(Comparator.comparingInt(Measure::qubit))
                .forEach(measure -> file.text().append(syntax.measure(measure)));
        return file.build();
    }

    /** No QPU on Braket has an ideal device's gates. Its simulators run them, but take no physical qubits. */
    private boolean isForSimulator() {
        return format == Format.BRAKET && device != null && device.gates() == NativeGates.U3_CX;
    }

    /**
     * With its qubits as the file numbers them. For a simulator they have no gaps, and follow the bits that read them,
     * so that columns by qubit and columns by bit are the same.
     */
    Circuit numbered(Circuit circuit) {
        if (!isForSimulator()) {
            return circuit;
        }
        List<Integer> order = Stream.concat(
                        measurements(circuit).stream()
                                .sorted(Comparator.comparingInt(Measure::bit))
                                .map(Measure::qubit),
                        Arrays.stream(circuit.body().qubits()).boxed())
                .distinct()
                .toList();
        return new Circuit(order.size(), circuit.bits(), circuit.body().onQubits(order::indexOf));
    }

    /** Braket's simulators want a gate and a measurement on every qubit. */
    private Circuit whole(Circuit circuit) {
        int[] busy = gatesOf(circuit).withoutTiming().qubits();
        List<Operation> operations = new ArrayList<>();
        IntStream.range(0, circuit.qubits())
                .filter(qubit -> Arrays.binarySearch(busy, qubit) < 0)
                .forEach(qubit -> operations.add(Gate.ID.on(qubit)));
        operations.addAll(circuit.body().operations());
        int bits = circuit.bits();
        for (int qubit = measurements(circuit).size(); qubit < circuit.qubits(); qubit++) {
            operations.add(new Measure(qubit, bits++));
        }
        return new Circuit(circuit.qubits(), bits, Sequence.of(operations));
    }

    /** The top-level measurements, in order. */
    static List<Measure> measurements(Circuit circuit) {
        return circuit.body().operations().stream()
                .filter(Measure.class::isInstance)
                .map(Measure.class::cast)
                .toList();
    }

    /** For the formats that measure only at the end, and cannot wait. */
    private Sequence gatesOf(Circuit circuit) {
        if (circuit.body().delays() > 0) {
            throw new InvalidInputException("--format " + format + " has no delay, and the circuit has "
                    + Text.count((long) circuit.body().delays(), "delay")
                    + "; use --format qasm3, or take them out of the file");
        }
        List<Operation> gates = new ArrayList<>();
        BitSet measured = new BitSet();
        BitSet written = new BitSet();
        for (Operation operation : circuit.body().operations()) {
            boolean late = !measured.isEmpty()
                    && !(operation instanceof Fence)
                    && Arrays.stream(operation.qubits()).anyMatch(measured::get);
            if (!late && operation instanceof Measure measure && !written.get(measure.bit())) {
                measured.set(measure.qubit());
                written.set(measure.bit());
            } else if (late || !operation.isUnitary()) {
                throw new InvalidInputException("--format " + format
                        + " has no reset, no condition and no measurement before the end; use --format qasm3");
            } else {
                gates.add(operation);
            }
        }
        return Sequence.of(gates);
    }
}
