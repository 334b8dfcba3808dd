package dev.qfid.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * One sweep of swap insertion in the manner of SABRE (Li, Ding and Xie, arXiv:1809.02573). It also knows that a swap
 * straight after a run on the same pair merges into that run, and costs one gate or none.
 */
final class Sabre {
    final Patch patch;
    /** Qubit i's place in the patch, at the start and as the sweep goes on. */
    final int[] start;

    final int[] place;
    /** In order: a unit's index, or the complement of a·size + b for a swap of places a and b. */
    final List<Integer> events = new ArrayList<>();

    double cost;
    long work;

    private final Schedule schedule;
    private final int[][] successors;
    private final RandomGenerator random;
    private final int[] occupant;
    private final int[] blockers;
    private final int[] latestUnit;
    private final double[] fatigue;
    // The blocked pairs, and then the pairs to come, with the weight of each.
    private final int[] watched;
    private final double[] weights;
    private final int[] seenAt;
    private final int[] inView;
    private final int lookahead;
    private final double firstWeight;
    private final double fading;
    private final double thrift;
    private int blocked;
    private int watching;
    private int round;

    /** Runs the sweep, with the heuristic's settings drawn afresh: no one choice suits every circuit. */
    Sabre(Schedule schedule, Patch patch, int[] start, boolean backwards, RandomGenerator random) {
        this.schedule = schedule;
        this.patch = patch;
        this.start = start;
        this.random = random;
        place = start.clone();
        occupant = new int[place.length];
        for (int qubit = 0; qubit < place.length; qubit++) {
            occupant[place[qubit]] = qubit;
        }
        successors = backwards ? schedule.earlier : schedule.later;
        blockers = new int[successors.length];
        seenAt = new int[successors.length];
        inView = new int[successors.length];
        latestUnit = new int[place.length];
        Arrays.fill(latestUnit, -1);
        fatigue = new double[place.length];
        lookahead = 4 + random.nextInt(28);
        firstWeight = 0.1 + 0.6 * random.nextDouble();
        fading = 0.7 + 0.3 * random.nextDouble();
        thrift = 0.1 + 0.5 * random.nextDouble();
        watched = new int[place.length + lookahead];
        weights = new double[watched.length];
        Deque<Integer> ready = new ArrayDeque<>();
        for (int unit = 0; unit < blockers.length; unit++) {
            blockers[unit] = (backwards ? schedule.later : schedule.earlier)[unit].length;
            if (blockers[unit] == 0) {
                ready.add(unit);
            }
        }
        run(ready);
    }

    private void run(Deque<Integer> ready) {
        for (advance(ready); blocked > 0; advance(ready)) {
            lookAhead();
            Arrays.fill(fatigue, 0);
            for (int swaps = 0; !anyUnblocked(); swaps++) {
                if (swaps < 2 * place.length) {
                    swapBest();
                } else {
                    // The heuristic is going round in circles.
                    int from = place[schedule.first[watched[0]]];
                    swap(from, patch.stepTowards(from, place[schedule.second[watched[0]]]));
                }
            }
            for (int i = 0; i < blocked; i++) {
                ready.add(watched[i]);
            }
        }
    }

    private void advance(Deque<Integer> ready) {
        blocked = 0;
        while (!ready.isEmpty()) {
            int unit = ready.remove();
            work += 20;
            if (schedule.first[unit] >= 0 && distance(unit) > 1) {
                weights[blocked] = 1;
                watched[blocked++] = unit;
                continue;
            }
            events.add(unit);
            if (schedule.first[unit] >= 0) {
                cost += schedule.cost[unit] * patch.cost(place[schedule.first[unit]], place[schedule.second[unit]]);
            }
            // Final measurements and the gates before them are written last, so they part no swap from its run.
            if (schedule.later[unit].length > 0 || schedule.first[unit] >= 0) {
                for (int qubit : schedule.units.get(unit).qubits) {
                    latestUnit[place[qubit]] = unit;
                }
            }
            for (int next : successors[unit]) {
                if (--blockers[next] == 0) {
                    ready.add(next);
                }
            }
        }
    }

    private void lookAhead() {
        round++;
        watching = blocked;
        double weight = firstWeight;
        for (int i = 0; i < watching && watching < blocked + lookahead; i++) {
            for (int next : successors[watched[i]]) {
                // A unit comes into view once all that it waits for is in view.
                inView[next] = seenAt[next] == round ? inView[next] + 1 : 1;
                seenAt[next] = round;
                if (schedule.first[next] >= 0 && inView[next] == blockers[next] && watching < blocked + lookahead) {
                    weights[watching] = weight;
                    watched[watching++] = next;
                    weight *= fading;
                }
            }
        }
    }

    private boolean anyUnblocked() {
        for (int i = 0; i < blocked; i++) {
            if (distance(watched[i]) == 1) {
                return true;
            }
        }
        return false;
    }

    private void swapBest() {
        double bestScore = Double.POSITIVE_INFINITY;
        int bestFrom = 0;
        int bestTo = 0;
        for (int end = 0; end < 2 * blocked; end++) {
            int unit = watched[end / 2];
            int from = place[end % 2 == 0 ? schedule.first[unit] : schedule.second[unit]];
            int partner = place[end % 2 == 0 ? schedule.second[unit] : schedule.first[unit]];
            for (int i = 0; i < patch.coupling.degree(from); i++) {
                int to = patch.coupling.neighbour(from, i);
                if (patch.distances[to][partner] < patch.distances[from][partner]) {
                    double score = change(from, to)
                            + thrift * gatesToSwap(from, to) * patch.cost(from, to) / patch.chip.usualCost
                            + fatigue[from]
                            + fatigue[to]
                            + 0.1 * random.nextDouble();
                    if (score < bestScore) {
                        bestScore = score;
                        bestFrom = from;
                        bestTo = to;
                    }
                }
            }
        }
        swap(bestFrom, bestTo);
    }

    /** What swapping two places does to the weighted distances of the watched pairs. */
    private double change(int from, int to) {
        double change = 0;
        for (int i = 0; i < watching; i++) {
            int a = place[schedule.first[watched[i]]];
            int b = place[schedule.second[watched[i]]];
            int newA = a == from ? to : a == to ? from : a;
            int newB = b == from ? to : b == to ? from : b;
            change += weights[i] * (patch.distances[newA][newB] - patch.distances[a][b]);
        }
        work += watching;
        return change;
    }

    private int gatesToSwap(int a, int b) {
        return latestUnit[a] >= 0 && latestUnit[a] == latestUnit[b] ? schedule.swapCost[latestUnit[a]] : 3;
    }

    private void swap(int a, int b) {
        cost += gatesToSwap(a, b) * patch.cost(a, b);
        events.add(~(a * place.length + b));
        int moved = occupant[a];
        occupant[a] = occupant[b];
        occupant[b] = moved;
        for (int site : new int[] {a, b}) {
            place[occupant[site]] = site;
            latestUnit[site] = -1;
            fatigue[site] += 0.02;
        }
    }

    private int distance(int unit) {
        return patch.distances[place[schedule.first[unit]]][place[schedule.second[unit]]];
    }
}
