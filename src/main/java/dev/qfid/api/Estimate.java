package dev.qfid.api;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * An estimate of the fidelity ⟨ψ|ρ|ψ⟩.
 *
 * @param fidelity not clipped, so it can fall outside [0, 1]
 * @param standardError the statistical error, with the basis as the unit
 * @param low the lower end of the 95% interval, which allows for {@code biasAllowance} too
 * @param biasAllowance the predicted size of the bias from QAE's resolution and from the median of means
 * @param trueFidelity present if Bob was simulated and the states fit in memory
 * @param snapshots the number of bases
 * @param iterations QAE's M, absent for other methods
 */
public record Estimate(
        double fidelity,
        double standardError,
        double low,
        double high,
        double biasAllowance,
        OptionalDouble trueFidelity,
        int qubits,
        int snapshots,
        Method method,
        Optional<BigInteger> iterations,
        long seed,
        Cost cost,
        List<String> warnings) {
    public Estimate {
        warnings = List.copyOf(warnings);
    }

    /**
     * What the run used.
     *
     * @param copies Bob's shots
     * @param targetUses runs of the target's circuit or its inverse, over all of Alice's shots
     * @param deepestTargetUses the same within one circuit
     */
    public record Cost(long copies, BigInteger targetUses, BigInteger deepestTargetUses) {}
}
