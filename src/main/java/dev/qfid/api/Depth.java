package dev.qfid.api;

/**
 * One of the Grover method's circuits. Its hit rate is sin²(uses·θ), for an overlap of sin²θ.
 *
 * @param uses L, the runs of the target's circuit or its inverse, which is odd
 * @param weight c, by which the hit rate enters the estimate of (d + 1)·overlap
 * @param shots for each snapshot
 */
public record Depth(long uses, double weight, int shots) {}
