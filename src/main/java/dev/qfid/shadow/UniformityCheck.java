package dev.qfid.shadow;

import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Sample;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Catches shadows whose bases were not drawn as their ensemble says, for which the estimators are wrong. */
final class UniformityCheck {
    private static final double LOG_ODDS_OF_FALSE_ALARM = Math.log(1e9);
    private static final double ROOT_HALF = Math.sqrt(0.5);
    // The squares along these six fix all second moments of an axis.
    private static final List<AxesSetting.Axis> DIRECTIONS = List.of(
            new AxesSetting.Axis(1, 0, 0),
            new AxesSetting.Axis(0, 1, 0),
            new AxesSetting.Axis(0, 0, 1),
            new AxesSetting.Axis(ROOT_HALF, ROOT_HALF, 0),
            new AxesSetting.Axis(ROOT_HALF, 0, ROOT_HALF),
            new AxesSetting.Axis(0, ROOT_HALF, ROOT_HALF));

    private final Ensemble ensemble;
    private final List<List<Integer>> blocks;
    private final Share[] alone;
    private final Share[][] along;
    private final Share neighbours = new Share(1.0 / 3);
    private final Share successive = new Share(1.0 / 3);
    private List<AxesSetting.Axis> previous = List.of();
    private int rounds;

    UniformityCheck(Ensemble ensemble, int qubits) {
        this.ensemble = ensemble;
        blocks =
                ensemble.isGlobal() ? List.of(IntStream.range(0, qubits).boxed().toList()) : ensemble.blocks();
        // A uniform basis measures any one qubit on its own with probability 3/(d + 1).
        alone = blocks.stream()
                .map(block -> new Share(3 / Sample.scale(block.size())))
                .toArray(Share[]::new);
        // The last row is for all qubits together.
        along = new Share[ensemble.hasBlocks() ? qubits + 1 : 0][DIRECTIONS.size()];
        Arrays.stream(along).forEach(row -> Arrays.setAll(row, direction -> new Share(1.0 / 3)));
    }

    void add(Meaning.Setting setting) {
        List<AxesSetting.Axis> axes = new ArrayList<>();
        for (int index = 0; index < blocks.size(); index++) {
            List<Integer> block = blocks.get(index);
            int qubit = block.get(rounds % block.size());
            if (block.size() == 1 && ensemble.hasBlocks()) {
                AxesSetting.Axis axis = axis(setting, qubit);
                for (int direction = 0; direction < DIRECTIONS.size(); direction++) {
                    along[qubit][direction].addSquare(axis.dot(DIRECTIONS.get(direction)));
                    along[along.length - 1][direction].addSquare(axis.dot(DIRECTIONS.get(direction)));
                }
                axes.add(axis);
            } else if (setting instanceof BasisSetting measured) {
                long letters = measured.basis().paulis().stream()
                        .mapToInt(pauli -> pauli.letter(qubit))
                        .filter(letter -> letter != Pauli.I)
                        .distinct()
                        .count();
                alone[index].addSquare(letters == 1 ? 1 : 0);
            }
        }
        for (int i = 1; i < axes.size(); i++) {
            neighbours.addSquare(axes.get(i).dot(axes.get(i - 1)));
        }
        for (int i = 0; i < previous.size(); i++) {
            successive.addSquare(axes.get(i).dot(previous.get(i)));
        }
        previous = axes;
        rounds++;
    }

    private static AxesSetting.Axis axis(Meaning.Setting setting, int qubit) {
        return setting instanceof AxesSetting given
                ? given.axes().get(qubit)
                : ((BasisSetting) setting)
                        .basis().paulis().stream()
                                .filter(pauli -> pauli.letter(qubit) != Pauli.I)
                                .map(pauli -> AxesSetting.Axis.of(pauli, qubit))
                                .findFirst()
                                .orElseThrow();
    }

    Optional<String> complaint() {
        for (int index = 0; index < blocks.size(); index++) {
            if (alone[index].isOff()) {
                return Optional.of("the bases" + (ensemble.isGlobal() ? "" : " of the block " + blocks.get(index))
                        + " are not uniformly random Clifford bases, so the estimate is not the fidelity: "
                        + Text.fixed(100 * alone[index].seen(), 1) + "% measure a given qubit on its own, where "
                        + Text.fixed(100 * alone[index].expected, 1) + "% should");
            }
        }
        for (int row = along.length - 1; row >= 0; row--) {
            if (Arrays.stream(along[row]).anyMatch(Share::isOff)) {
                return Optional.of(
                        "the axes" + (row == along.length - 1 ? "" : " of qubit " + row)
                                + " favour some directions, so the estimate is not the fidelity; draw them uniformly from the sphere, or from X, Y and Z");
            }
        }
        if (neighbours.isOff()) {
            return Optional.of(
                    "the axes of different qubits are not independent, so the estimate is not the fidelity; draw one for each qubit");
        }
        return Optional.of(
                        "the axes of successive lines are not independent, so the error bar cannot be trusted; put all shots of a basis on one line, and the lines in the order in which they were drawn")
                .filter(text -> successive.isOff());
    }

    /** The mean of values from 0 to 1, beside what it should be. */
    private static final class Share {
        final double expected;
        private double sum;
        private long count;

        Share(double expected) {
            this.expected = expected;
        }

        void addSquare(double value) {
            sum += Math.min(1, value * value);
            count++;
        }

        double seen() {
            return sum / (double) count;
        }

        /** By Chernoff's bound on the tail. */
        boolean isOff() {
            return count > 0
                    && (double) count * (entropy(seen(), expected) + entropy(1 - seen(), 1 - expected))
                            >= LOG_ODDS_OF_FALSE_ALARM;
        }

        private static double entropy(double seen, double expected) {
            return seen == 0 ? 0 : seen * Math.log(seen / expected);
        }
    }
}
