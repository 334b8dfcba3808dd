package dev.qfid.protocol;

import dev.qfid.api.Powers;
import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Conjugated;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.LightCone;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import dev.qfid.support.Draw;
import dev.qfid.synth.BasisSynthesis;
import dev.qfid.synth.ZeroReflection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Alice's circuits. The Grover step is Q = −R_ψ·R_s, with R_ψ = A·S₀·A† for the target and R_s = B·S₀·B† for the
 * snapshot. The system's qubits come first, then the work qubits, then phase qubit l of weight 2^l.
 */
public final class QaeCircuits {
    public static final String TARGET = "target";

    private final QaeSettings settings;
    private final long seed;
    private final Block target;
    private final int[] system;
    private final int[] work;
    private final int phaseQubits;

    public QaeCircuits(Circuit target, QaeSettings settings, long seed) {
        this.settings = settings;
        this.seed = seed;
        this.target = new Block(
                TARGET,
                target.body().rewrite(operation -> operation instanceof Fence ? List.of() : List.of(operation)));
        phaseQubits = settings.phaseQubits();
        system = IntStream.range(0, target.qubits()).toArray();
        work = IntStream.range(0, Math.min(settings.workQubits(), ZeroReflection.usefulWork(system.length + 1)))
                .map(i -> system.length + i)
                .toArray();
    }

    public int qubits() {
        return phase(phaseQubits);
    }

    /** Bit l of the outcome has weight 2^l in y. The largest power runs first, so that phase qubits join late. */
    public Circuit circuit(Snapshot snapshot) {
        Block prepare = new Block(
                "snapshot",
                BasisSynthesis.preparation(
                        snapshot.state(),
                        Coupling.allToAll(system.length),
                        snapshot.stream(Draw.SNAPSHOT_SYNTHESIS, seed)));
        double dither = settings.lawOf(snapshot, seed).dither();
        List<Operation> body = new ArrayList<>(List.of(target));
        for (int l = 0; l < phaseQubits; l++) {
            body.add(Gate.H.on(phase(l)));
            if (dither != 0) {
                body.add(Gate.P.by(Math.scalb(2 * Math.PI * dither, l - phaseQubits), phase(l)));
            }
        }
        if (settings.powers() == Powers.TWO_WAY) {
            twoWayPowers(prepare, body);
        } else {
            for (int l = phaseQubits - 1; l >= 0; l--) {
                body.add(new Repeat(1L << l, Sequence.of(ifOne(l, prepare), ifOne(l, target), Gate.Z.on(phase(l)))));
            }
        }
        inverseFourier(body);
        Circuit circuit = new Circuit(qubits(), phaseQubits, Sequence.of(body));
        return settings.powers() == Powers.TWO_WAY ? LightCone.trim(circuit) : circuit;
    }

    /**
     * As R_s·Q·R_s = Q†, plain Q^h between two R_s that act on 0 gives the same relative phase as controlled Q^2h.
     * The first of them absorbs the R_s that starts Q^h, and so acts on 1; the second merges with the next power's first.
     */
    private void twoWayPowers(Block prepare, List<Operation> body) {
        Block reflection = new Block("reflect", Sequence.of(ZeroReflection.on(system, work)));
        Operation aboutTarget = Conjugated.of(target.inverse(), reflection);
        Sequence step =
                Sequence.of(new Block("step", Sequence.of(Conjugated.of(prepare.inverse(), reflection), aboutTarget)));
        body.add(ifOne(phaseQubits - 1, prepare));
        for (int l = phaseQubits - 1; l > 0; l--) {
            body.add(aboutTarget);
            if (l > 1) {
                body.add(new Repeat((1L << (l - 1)) - 1, step));
            }
            body.add(Conjugated.of(Gate.CX.on(phase(l - 1), phase(l)), ifZero(l, prepare)));
        }
        body.add(ifOne(0, target));
        body.add(Gate.Z.on(phase(0)));
    }

    private Operation ifZero(int l, Block state) {
        int[] marked = Arrays.copyOf(system, system.length + 1);
        marked[system.length] = phase(l);
        return Conjugated.of(
                state.inverse(), new Block("reflect_if_zero", Sequence.of(ZeroReflection.on(marked, work))));
    }

    private Operation ifOne(int l, Block state) {
        return Conjugated.of(Gate.X.on(phase(l)), ifZero(l, state));
    }

    /** With no swaps: the qubit of the largest power holds the lowest bit, and is measured into it. */
    private void inverseFourier(List<Operation> body) {
        for (int l = phaseQubits - 1; l >= 0; l--) {
            for (int known = phaseQubits - 1; known > l; known--) {
                body.add(Gate.CP.by(-Math.scalb(Math.PI, l - known), phase(known), phase(l)));
            }
            body.add(Gate.H.on(phase(l)));
        }
        for (int bit = 0; bit < phaseQubits; bit++) {
            body.add(new Measure(phase(phaseQubits - 1 - bit), bit));
        }
    }

    private int phase(int l) {
        return system.length + work.length + l;
    }
}
