package dev.qfid.synth;

import dev.qfid.circuit.Conjugated;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * S₀ on a coupling graph, by a beam search over {@link Pebbles}. Since S₀ is symmetric, any neighbours may be combined;
 * since the second half undoes the first, nothing has to be swapped back.
 */
public final class CoupledReflection {
    /** The most qubits, work included, that the search takes. */
    public static final int WIDEST = 40;

    // How many gates may be spent looking for the next OR: before the first is found, and after.
    private static final int LONGEST_DETOUR = 40;
    private static final int SLACK = 2;

    private record Scored(Pebbles position, int score) {}

    private final Coupling coupling;
    private final int[][] distances;
    private final int mostTouched;
    private final int beam;
    private final Set<Long> expanded = new HashSet<>();
    private @Nullable Pebbles best;
    private int bestCost = Integer.MAX_VALUE;

    private CoupledReflection(Coupling coupling, int mostTouched, int beam) {
        this.coupling = coupling;
        this.mostTouched = mostTouched;
        this.beam = beam;
        distances = coupling.distances();
    }

    /**
     * Reflects the first {@code inputs} qubits of a connected graph, and uses up to {@code mostWork} of the others,
     * which must be zero. Empty if the search finds no way.
     */
    public static Optional<Operation> find(Coupling coupling, int inputs, int mostWork, int beam) {
        CoupledReflection search = new CoupledReflection(coupling, inputs + mostWork, beam);
        SortedMap<Integer, List<Scored>> level = new TreeMap<>();
        search.offer(new Pebbles((1L << inputs) - 1, coupling.qubits()), level);
        while (!level.isEmpty()) {
            level = search.afterOneMoreOr(level);
        }
        return Optional.ofNullable(search.best).map(search::written);
    }

    /** Positions compete only with others of the same cost and the same number of live qubits. */
    private SortedMap<Integer, List<Scored>> afterOneMoreOr(SortedMap<Integer, List<Scored>> level) {
        SortedMap<Integer, List<Scored>> next = new TreeMap<>();
        int cheapest = level.firstKey();
        while (!level.isEmpty()
                && level.firstKey() <= (next.isEmpty() ? cheapest + LONGEST_DETOUR : next.firstKey() + SLACK)
                && 2 * level.firstKey() < bestCost) {
            List<Scored> rivals = Objects.requireNonNull(level.remove(level.firstKey()));
            rivals.sort(Comparator.comparingInt(Scored::score));
            for (int i = 0, taken = 0; i < rivals.size() && taken < beam; i++) {
                Pebbles position = rivals.get(i).position();
                if (expanded.add(position.fingerprint()) && position.canFinish()) {
                    taken++;
                    expand(position, level, next);
                }
            }
        }
        return next;
    }

    private void expand(
            Pebbles position, SortedMap<Integer, List<Scored>> level, SortedMap<Integer, List<Scored>> next) {
        for (int a = 0; a < coupling.qubits(); a++) {
            for (int i = 0; i < coupling.degree(a); i++) {
                int b = coupling.neighbour(a, i);
                if (a < b && (position.isLive(a) != position.isLive(b) || position.guards[a] != position.guards[b])) {
                    offer(position.swap(a, b), level);
                }
                if (!position.isLive(a) || position.isLive(b)) {
                    continue;
                }
                if (position.takes(b, 1L << a)) {
                    offer(position.copy(a, b), level);
                    offerOrs(position, a, b, false, next);
                    offerOrs(position, b, a, true, next);
                }
            }
        }
    }

    private void offerOrs(
            Pebbles position, int twice, int target, boolean swapBefore, SortedMap<Integer, List<Scored>> next) {
        for (int i = 0; i < coupling.degree(target) && Long.bitCount(position.live) > 2; i++) {
            int once = coupling.neighbour(target, i);
            if (once != twice && position.isLive(once) && position.takes(swapBefore ? twice : target, 1L << once)) {
                offer(position.or(once, twice, target, swapBefore, false), next);
                offer(position.or(once, twice, target, swapBefore, true), next);
            }
        }
    }

    private void offer(Pebbles position, SortedMap<Integer, List<Scored>> level) {
        if (Long.bitCount(position.touched) > mostTouched) {
            return;
        }
        int gaps = gaps(position.live);
        int live = Long.bitCount(position.live);
        if (live <= 3 && gaps == 0) {
            int cost = 2 * position.cost + (live < 3 ? live - 1 : 8);
            if (cost < bestCost) {
                best = position;
                bestCost = cost;
            }
        }
        level.computeIfAbsent(position.cost, cost -> new ArrayList<>())
                .add(new Scored(position, gaps + (live > 3 ? reach(position) : 0)));
    }

    /** The idle qubits on a spanning tree of the live ones. */
    private int gaps(long live) {
        int[] nearest = distances[Long.numberOfTrailingZeros(live)].clone();
        int gaps = 0;
        for (long left = live & (live - 1); left != 0; ) {
            int closest = Long.numberOfTrailingZeros(left);
            for (long rest = left; rest != 0; rest &= rest - 1) {
                closest = nearest[Long.numberOfTrailingZeros(rest)] < nearest[closest]
                        ? Long.numberOfTrailingZeros(rest)
                        : closest;
            }
            gaps += nearest[closest] - 1;
            left &= ~(1L << closest);
            for (long rest = left; rest != 0; rest &= rest - 1) {
                int qubit = Long.numberOfTrailingZeros(rest);
                nearest[qubit] = Math.min(nearest[qubit], distances[closest][qubit]);
            }
        }
        return gaps;
    }

    /** The least distance from an idle qubit to two live ones whose OR it could take. */
    private int reach(Pebbles position) {
        int nearest = 2 * distances.length;

        boolean moreWork = Long.bitCount(position.touched) < mostTouched;
        for (int target = 0; target < distances.length; target++) {

            if (position.isLive(target) || !(moreWork || (position.touched >> target & 1) == 1)) {
                continue;
            }
            int first = distances.length;
            int second = distances.length;
            for (long rest = position.live & ~position.guards[target]; rest != 0; rest &= rest - 1) {
                int distance = distances[target][Long.numberOfTrailingZeros(rest)];
                second = Math.min(second, Math.max(first, distance));
                first = Math.min(first, distance);
            }
            nearest = Math.min(nearest, first + second);
        }
        return nearest;
    }

    private Operation written(Pebbles end) {
        List<Operation> compute = end.gates();
        int[] live = IntStream.range(0, distances.length).filter(end::isLive).toArray();
        Arrays.stream(live).forEach(qubit -> compute.add(Gate.X.on(qubit)));
        return new Conjugated(
                Sequence.of(compute),
                Sequence.of(live.length < 3 ? MultiControlled.phase(Math.PI, live) : cczOnPath(live)));
    }

    /** Four rounds of two CX pass every parity of the three qubits under a T or T†. */
    private List<Operation> cczOnPath(int[] qubits) {
        int middle = 0;
        while (distances[qubits[middle]][qubits[(middle + 1) % 3]] + distances[qubits[middle]][qubits[(middle + 2) % 3]]
                > 2) {
            middle++;
        }
        int a = qubits[(middle + 1) % 3];
        int b = qubits[middle];
        int c = qubits[(middle + 2) % 3];
        GateOp first = Gate.CX.on(a, b);
        GateOp second = Gate.CX.on(b, c);
        return List.of(
                Gate.T.on(a),
                Gate.T.on(b),
                Gate.T.on(c),
                first,
                Gate.TDG.on(b),
                second,
                Gate.T.on(c),
                first,
                second,
                Gate.TDG.on(c),
                first,
                second,
                Gate.TDG.on(c),
                first,
                second);
    }
}
