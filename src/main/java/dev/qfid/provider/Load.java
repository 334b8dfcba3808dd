package dev.qfid.provider;

import dev.qfid.export.Manifest;

/**
 * The totals by which services limit a job. All of its circuits have the same number of shots.
 *
 * @param transfers as in {@link FedBits}
 * @param seconds for one shot of each circuit, with no pause between them
 */
public record Load(
        int circuits,
        int shots,
        long bytes,
        double oneQubitGates,
        double twoQubitGates,
        double depth,
        double transfers,
        double seconds) {
    // Escaped line ends and quotes, and the fields around a circuit.
    private static final double GROWTH_IN_JSON = 1.25;
    private static final int WRAPPING_BYTES = 250;

    static Load of(Manifest.Entry circuit) {
        return new Load(
                1,
                circuit.shots(),
                (long) (GROWTH_IN_JSON * (double) circuit.bytes()) + WRAPPING_BYTES,
                circuit.figure("oneQubitGates"),
                circuit.figure("twoQubitGates"),
                circuit.figure("depth"),
                FedBits.of(circuit).transfers(),
                circuit.figure("seconds"));
    }

    Load plus(Load other) {
        return new Load(
                circuits + other.circuits,
                shots,
                bytes + other.bytes,
                oneQubitGates + other.oneQubitGates,
                twoQubitGates + other.twoQubitGates,
                depth + other.depth,
                transfers + other.transfers,
                seconds + other.seconds);
    }

    public long executions() {
        return (long) circuits * shots;
    }
}
