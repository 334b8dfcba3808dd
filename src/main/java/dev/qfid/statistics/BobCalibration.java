package dev.qfid.statistics;

import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Provenance;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The factor λ by which Bob's measurement shrinks the signal, from his calibrations, and what may be said of it. */
public final class BobCalibration implements Mitigation {
    // Times (1 − λ)·F·(1 − F), what one factor for all Paulis has been seen to add where their weights do not show it.
    static final double RESIDUE = 0.1;
    // A device may be this many times worse than its profile, and lose this much more, before a slip is the likelier
    // cause.
    private static final double FAR_TIMES = 4;
    private static final double FAR_LOSS = 0.05;
    // Results that are out of order keep next to no signal, and so less than this share of the prediction.
    private static final double SCRAMBLED = 0.5;
    private static final double NEGLIGIBLE_LOSS = 0.001;
    private static final double NOTABLE_WIDENING = 0.02;

    private final int qubits;
    private final Provenance provenance;
    private final List<Calibration> calibrations;
    private final Optional<InitError> init;
    private final Optional<SupportModel> model;
    private final Covariance best;
    // A model that is fitted to scrambled results adds so much scatter that it would hide them.
    private final Covariance unevened;

    /** For any ensemble, where only the {@link #slips} are wanted. */
    public static Mitigation of(int qubits, Provenance provenance, List<Calibration> calibrations) {
        return provenance.ensemble().hasBlocks()
                ? new BlockCalibration(qubits, provenance, calibrations)
                : new BobCalibration(qubits, provenance, calibrations, false);
    }

    /** {@code bySupport} if the values that it is applied to are evened out by the {@link #model}. */
    public BobCalibration(int qubits, Provenance provenance, List<Calibration> calibrations, boolean bySupport) {
        this.qubits = qubits;
        this.provenance = provenance;
        this.calibrations = calibrations;
        init = provenance
                .initError()
                .map(given -> InitError.given(qubits, given))
                .or(() -> InitError.measured(qubits, calibrations));
        model = bySupport ? SupportModel.fitted(qubits, calibrations, init) : Optional.empty();
        best = agreements(false, model);
        unevened = agreements(false, Optional.empty());
    }

    @Override
    public List<String> slips() {
        List<String> slips = new ArrayList<>();
        if (isFarFromPrediction()) {
            slips.add("the calibration circuits kept " + Text.fixed(100 * unevened.meanY(), 1) + "% of their signal"
                    + (provenance.survival() < 1
                            ? ", where the profile predicts " + Text.fixed(100 * provenance.survival(), 1) + "%"
                            : "")
                    + ". Check that the results are in the manifest's order, and the --bit-order; or else the device was far worse than expected"
                    + (looksScrambled() ? ". The interval reaches from the unmitigated bound up to 1" : ""));
        }
        if (provenance.reversed()) {
            slips.add(
                    "the results would fit their circuits much better with their bits reversed, so the --bit-order is probably wrong."
                            + " Ingest them again with the other one, and do not report this estimate");
        }
        return slips;
    }

    @Override
    public boolean looksScrambled() {
        return isFarFromPrediction()
                && (provenance.reversed() || isLost() || isClearlyBelow(SCRAMBLED * provenance.survival()));
    }

    private boolean isFarFromPrediction() {
        double errorFree = provenance.prediction().errorFree();
        return isLost() || isClearlyBelow(errorFree < 1 ? Math.pow(errorFree, FAR_TIMES) * (1 - FAR_LOSS) : SCRAMBLED);
    }

    /** All that a short run can show: no signal, and less than if every predicted error had turned a parity over. */
    private boolean isLost() {
        return !unevened.isClearlyAbove(0)
                && isClearlyBelow(Math.pow(provenance.prediction().errorFree(), 2) * (1 - FAR_LOSS));
    }

    private boolean isClearlyBelow(double least) {
        return unevened.isEnough()
                && unevened.meanY() + Covariance.CLEAR_ERRORS * Math.sqrt(unevened.varianceOfMeanY()) < least;
    }

    @Override
    public boolean isUsable() {
        return best.isClearlyAbove(0);
    }

    Survival survival() {
        return Survival.of(best);
    }

    Optional<SupportModel> model() {
        return model;
    }

    Optional<InitError> init() {
        return init;
    }

    @Override
    public OptionalDouble initError() {
        return init.stream().mapToDouble(InitError::mean).findAny();
    }

    /**
     * What one-qubit gates may take off the signal uncorrected. A flip that fails with probability x passes for a wrong
     * start in half of the probes, which costs x on a qubit, and the measurement's own rotation costs up to half as much.
     */
    @Override
    public double uncorrectedSurvival() {
        return Math.exp(-1.5
                * init.map(InitError::flipError).orElse(0.0)
                * Arrays.stream(shares()).sum());
    }

    /** For each qubit, the share of the calibrations whose Pauli acts on it. */
    double[] shares() {
        return IntStream.range(0, qubits)
                .mapToDouble(qubit -> calibrations.stream()
                                .filter(calibration -> calibration.support().isEmpty()
                                        || calibration.support().charAt(qubit) == '1')
                                .count()
                        / (double) calibrations.size())
                .toArray();
    }

    @Override
    public String assumption() {
        return provenance.initError().isPresent() ? ", and qubits start in 1 no more often than was given" : "";
    }

    @Override
    public List<String> warnings(Finding mitigated) {
        return Stream.of(ofUnknowns(), init.flatMap(known -> ofFewProbes(known, mitigated)))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The probes have the shots of their partners, so as to share their job, and with few they are much of the error. */
    private Optional<String> ofFewProbes(InitError known, Finding mitigated) {
        double[] shares = shares();
        double error = mitigated.standardError();
        double ofOthers =
                Math.sqrt(Math.max(0, error * error - Math.pow(mitigated.fidelity(), 2) * known.variance(shares)));
        double wary = Math.hypot(error, mitigated.fidelity() * Finding.UNSEEN_GRAINS * known.grain(shares));
        double widening = Finding.quantile(Finding.USUAL_CONFIDENCE) * (error + wary - 2 * ofOthers);
        return widening > NOTABLE_WIDENING
                ? Optional.of("the probes of initialisation had only " + Text.count(known.fewestShots(), "shot")
                        + " for a qubit, which widens the interval by about " + Text.fixed(widening, 2)
                        + ". Raise Bob's --shots; or, if you run his files yourself, the shots of those named init;"
                        + " or give --init-error if you know it")
                : Optional.empty();
    }

    private Optional<String> ofUnknowns() {
        if (init.isEmpty() && best.meanY() < 1 - NEGLIGIBLE_LOSS) {
            return Optional.of(
                    "the initialisation error is not known (it needs a neighbour for each qubit, about 70 bases or more, and a shadow that probed it),"
                            + " so it is divided out with the measurement's and the estimate may read high. The interval reaches down to the unmitigated bound;"
                            + " --init-error gives the figure");
        }
        return init.filter(known -> known.mean() > 0
                        && calibrations.stream()
                                .anyMatch(calibration -> calibration.support().isEmpty()))
                .map(
                        known ->
                                "the calibrations do not say which qubits they used, so the initialisation error is counted for as many as any state has; the estimate may read low");
    }

    /** {@code evened} is {@code raw}, or the same from values that the {@link #model} has evened out. */
    Finding applied(Finding evened, Finding raw) {
        if (init.isEmpty()) {
            return divided(evened, best, 0).boundedBy(raw);
        }
        double[] shares = shares();
        double variance = init.get().variance(shares);
        // Wrong starts are rare, so a run may have seen too few of them. That can only make it read high.
        double unseen = Finding.UNSEEN_GRAINS * init.get().grain(shares);
        return divided(evened, best, variance)
                .boundedBy(divided(evened, agreements(true, model), variance + unseen * unseen));
    }

    /** The calibration circuits are run apart from the others, so the errors add in quadrature. */
    private Finding divided(Finding raw, Covariance agreements, double initVariance) {
        double factor = agreements.meanY();
        double floor = Math.scalb(1.0, -qubits);
        double fidelity = floor + (raw.fidelity() - floor) / factor;
        double error = Math.hypot(
                raw.standardError(),
                (fidelity - floor) * Math.sqrt(agreements.varianceOfMeanY() + factor * factor * initVariance));
        double clipped = Math.max(0, Math.min(1, fidelity));
        // By Cauchy and Schwarz: the Paulis' ratios to their ideal values have the mean F, and a mean square of at most
        // 1.
        double byWeight = Math.sqrt((1 - clipped * clipped) * agreements.varianceExplainedByX()) / factor;
        double residue = Math.max(byWeight, RESIDUE * Math.max(0, 1 - factor) * clipped * (1 - clipped));
        return new Finding(
                fidelity,
                error / factor,
                raw.grain() / factor,
                raw.bias() / factor + residue,
                raw.rounds(),
                1,
                raw.shift() / factor,
                Optional.empty());
    }

    /** Each against its Pauli's weight, with the wrong starts taken out. */
    private Covariance agreements(boolean cautious, Optional<SupportModel> evening) {
        ToDoubleFunction<Calibration> start = calibration ->
                init.map(known -> known.factor(calibration.support(), cautious)).orElse(1.0);
        // Qubits cannot start better than perfectly, though noise in the probes may say so.
        boolean perfect = calibrations.stream().mapToDouble(start).average().orElse(1) > 1;
        Covariance agreements = new Covariance();
        for (Calibration calibration : calibrations) {
            double explained = (perfect ? 1 : start.applyAsDouble(calibration))
                    * evening.map(fitted -> fitted.survival(calibration.support()))
                            .orElse(1.0);
            agreements.add(
                    (double) calibration
                            .support()
                            .chars()
                            .filter(letter -> letter == '1')
                            .count(),
                    calibration.agreement() / explained);
        }
        return agreements;
    }
}
