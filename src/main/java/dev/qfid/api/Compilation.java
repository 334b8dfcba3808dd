package dev.qfid.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A folder of compiled circuits, and their mean figures. The manifest there has each circuit's own.
 *
 * @param qubits the most that any circuit uses
 */
public record Compilation(
        Path manifest,
        int circuits,
        int qubits,
        double oneQubitGates,
        double twoQubitGates,
        double twoQubitDepth,
        double depth,
        Optional<OnDevice> device,
        long bytes,
        long seed) {
    /**
     * What the profile predicts.
     *
     * @param layout the device's label for each of the input's qubits, at the start
     * @param seconds the duration of one shot
     * @param errorFreeChance that no gate and no readout fails in a shot; decay while idle is not counted
     */
    public record OnDevice(String name, List<Integer> layout, double seconds, double errorFreeChance) {}
}
