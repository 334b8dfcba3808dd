package dev.qfid.statistics;

import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Provenance;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.hipparchus.util.MathArrays;

/**
 * Takes the measurement's errors out of a GHZ state's populations P and coherence C. The parity of all qubits shrinks by
 * one factor, which is measured as it is. P is the mean of the even products of Z, so each qubit's own errors are undone
 * in it, and one measured factor corrects what they do together.
 */
public final class ParityCalibration implements Mitigation {
    private final int qubits;
    private final BobCalibration whole;
    private final QubitCalibration each;
    private final Covariance ofAll = new Covariance();
    private final Covariance ofSome = new Covariance();

    /** One of P and C, with the variance of its shots and what one more rare outcome would change. */
    public record Term(double value, double variance, double grain) {
        Term over(double share) {
            return new Term(value / share, variance / share / share, grain / share);
        }
    }

    /** What a run that saw none of a rare outcome may still be off by. */
    public static double unseen(double grain) {
        return Finding.UNSEEN_GRAINS * grain;
    }

    /** Makes a fidelity of P and C. */
    public interface Sum {
        Finding of(Term populations, Term coherence);
    }

    public ParityCalibration(int qubits, Provenance provenance, List<Calibration> calibrations) {
        this.qubits = qubits;
        whole = new BobCalibration(qubits, provenance, calibrations, false);
        each = new QubitCalibration(qubits, calibrations, whole.init());
        double[] own = each.agreements();
        for (Calibration found : calibrations) {
            if (found.support().matches("1+")) {
                ofAll.add(0, found.agreement());
            }
            if (found.support().contains("0")
                    || (qubits <= 2 && !found.support().isEmpty())) {
                ofSome.add(0, found.agreement() / SupportModel.product(found.support(), own));
            }
        }
    }

    /** {@code populations} gives P with each qubit's factor undone. */
    public Finding applied(Function<double[], Term> populations, Term coherence, Sum sum, Finding raw) {
        Finding best = divided(populations, coherence, sum, false);
        if (whole.init().isEmpty()) {
            return best.boundedBy(raw.cautious().orElse(raw));
        }
        Finding wary = divided(populations, coherence, sum, true);
        return best.boundedBy(wary.cautious().orElse(wary));
    }

    private Finding divided(Function<double[], Term> populations, Term coherence, Sum sum, boolean cautious) {
        double[] starts = each.starts(cautious);
        Survival all = Survival.of(ofAll);
        Survival some = Survival.of(ofSome);
        Term shrunk = populations.apply(MathArrays.ebeDivide(each.agreements(), starts));
        // The identity is among the products, and loses nothing.
        double floor = Math.scalb(2.0, -qubits);
        Term above = new Term(shrunk.value - floor, shrunk.variance, shrunk.grain).over(some.share());
        Term c = coherence.over(all.share() / Arrays.stream(starts).reduce(1, (a, b) -> a * b));

        // A qubit is in half of the products that make P.
        double[] shares = new double[qubits];
        Arrays.fill(shares, c.value + above.value / (qubits <= 2 ? 1 : 2));
        double ofStarts = whole.init()
                .map(known -> known.variance(shares) + (cautious ? Math.pow(unseen(known.grain(shares)), 2) : 0))
                .orElse(0.0);
        double p = floor + above.value;
        double clipped = Math.max(0, Math.min(1, p));
        // Errors that strike several qubits at once may undo the state's own.
        double residue =
                BobCalibration.RESIDUE * (1 - Math.sqrt(Math.min(1, all.share()))) * clipped * (1 - clipped) / 2;
        return sum.of(
                        new Term(p, above.variance + above.value * above.value * some.relativeVariance(), above.grain),
                        new Term(c.value, c.variance + c.value * c.value * all.relativeVariance() + ofStarts, c.grain))
                .widened(0, residue);
    }

    @Override
    public List<String> slips() {
        return whole.slips();
    }

    @Override
    public boolean looksScrambled() {
        return whole.looksScrambled();
    }

    @Override
    public boolean isUsable() {
        return each.isUsable() && ofAll.isClearlyAbove(0) && ofSome.isClearlyAbove(0);
    }

    @Override
    public OptionalDouble initError() {
        return whole.initError();
    }

    @Override
    public double uncorrectedSurvival() {
        return whole.uncorrectedSurvival();
    }

    @Override
    public String assumption() {
        return whole.assumption();
    }

    @Override
    public List<String> warnings(Finding mitigated) {
        return whole.warnings(mitigated);
    }
}
