package dev.qfid.statistics;

import dev.qfid.api.Estimate;
import dev.qfid.api.LocalFidelity;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Contribution;
import dev.qfid.protocol.Sample;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Lazy;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns the values of the rounds, and the calibrations among them, into a fidelity. It keeps running sums, and holds only
 * what mitigation must go over twice.
 */
public final class Statistics {
    // Smaller biases are within what the prediction itself can tell.
    static final double NOTABLE_BIAS = 0.02;
    private static final double NOTABLE_NOISE = 0.002;

    private final Analysis analysis;
    private final Supplier<MedianOfMeans> newMean;
    private final MedianOfMeans values;
    private final AliceCalibration alice;
    private final List<Calibration> calibrations;
    private final List<Map.Entry<String, Double>> bySupport = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<String> assumptions = new ArrayList<>();
    private final GeneratorTally generators = new GeneratorTally();
    private long copies;
    private BigInteger targetUses = BigInteger.ZERO;

    /** {@code raw} is the finding before mitigation, and {@code trusted} is false if it may decide nothing. */
    public record Result(
            Analysis analysis,
            Finding finding,
            Finding raw,
            OptionalDouble initError,
            boolean trusted,
            Estimate.Cost cost,
            String assumptions,
            List<String> warnings,
            List<LocalFidelity> localFidelities) {
        /** With what an estimator has to say. {@code highShare} is as in the {@link Reading} that the finding is from. */
        public Result adding(
                List<String> moreWarnings, List<String> moreAssumptions, boolean stillTrusted, double highShare) {
            return new Result(
                    analysis,
                    finding.keeping(highShare),
                    raw,
                    initError,
                    trusted && stillTrusted,
                    cost,
                    Stream.concat(Stream.of(assumptions), moreAssumptions.stream())
                            .collect(Collectors.joining("; ")),
                    Stream.concat(warnings.stream(), moreWarnings.stream()).toList(),
                    localFidelities);
        }

        public Result with(List<LocalFidelity> parts) {
            return new Result(analysis, finding, raw, initError, trusted, cost, assumptions, warnings, parts);
        }
    }

    public Statistics(Analysis analysis, int rounds, int groups) {
        // Bases that were lost, or kept no shot, must not make a run fail that has been paid for.
        requireGroups(
                groups,
                analysis.bob().returns().acceptance().isPresent()
                        ? groups
                        : rounds + analysis.bob().lost());
        this.analysis = analysis;
        newMean = () -> new MedianOfMeans(
                rounds, Math.min(groups, rounds), analysis.design().greatestVariance(analysis.qubits()));
        values = newMean.get();
        alice = new AliceCalibration(analysis.qubits());
        calibrations = new ArrayList<>(analysis.bob().unpaired());
    }

    public static void requireGroups(int groups, int rounds) {
        if (groups > rounds) {
            throw new InvalidInputException("P cannot exceed the number of bases, but is " + groups + " for " + rounds);
        }
    }

    public void add(Contribution contribution) {
        Sample sample = contribution.sample();
        values.add(sample.value());
        alice.add(sample);
        if (!contribution.support().isEmpty()) {
            bySupport.add(Map.entry(contribution.support(), sample.value()));
        }
        addAllButValue(contribution);
    }

    /** For an estimator whose rounds have no values of their own. */
    public void addAllButValue(Contribution contribution) {
        Sample sample = contribution.sample();
        contribution.calibration().ifPresent(calibrations::add);
        contribution.generators().forEach(found -> generators.add(found, sample.copies()));
        copies += sample.copies();
        targetUses = targetUses.add(sample.targetUses());
    }

    public Result result() {
        BobCalibration bob =
                new BobCalibration(analysis.qubits(), analysis.bob(), calibrations, bySupport.size() == values.count());
        return result(
                finding(values),
                bob,
                plain -> bob.applied(bob.model().map(this::evened).orElse(plain), plain));
    }

    /** For an estimator that works out its own findings. {@code mitigated} is asked only if Bob's calibration is to be applied. */
    public Result result(Finding raw, Mitigation bob, UnaryOperator<Finding> mitigated) {
        warnings.clear();
        assumptions.clear();
        warnings.addAll(bob.slips());
        boolean aliceCalibrated = analysis.calibratesAlice() && alice.isUsable();
        boolean bobCalibrated = analysis.mitigate() && bob.isUsable();
        Finding finding = aliceCalibrated ? alice.applied(raw) : raw;
        if (bobCalibrated) {
            finding = mitigated.apply(finding);
        }
        describeMitigation(bob, finding, bobCalibrated, aliceCalibrated);
        if (aliceCalibrated) {
            finding = allowingForSharedErrors(finding);
        }
        warnOfMethod(raw);
        warnOfNoise(finding);
        return new Result(
                analysis,
                bob.looksScrambled()
                        ? finding.boundedBy(raw).keeping(0)
                        : finding.keeping(bobCalibrated ? bob.uncorrectedSurvival() : 1),
                raw,
                bobCalibrated ? bob.initError() : OptionalDouble.empty(),
                finding.isPhysical()
                        && analysis.bob().uniform()
                        && !analysis.bob().reversed(),
                new Estimate.Cost(copies, targetUses, analysis.design().targetUses()),
                String.join("; ", assumptions),
                List.copyOf(warnings),
                generators.fidelities(bobCalibrated ? survivals() : support -> Survival.WHOLE));
    }

    private Finding allowingForSharedErrors(Finding finding) {
        double shared = alice.sharedErrors(finding.low(Finding.USUAL_CONFIDENCE));
        if (shared > NOTABLE_BIAS) {
            warnings.add("errors that Alice may share with Bob would pass for fidelity, so the interval reaches "
                    + Text.fixed(shared, 2) + " lower; --method exact is free of that");
        }
        return finding.boundedBy(finding.cautious().orElse(finding).lowered(shared));
    }

    /** What the measurement leaves of a Pauli on some qubits. A global basis has one factor for all. */
    private Function<List<Integer>, Survival> survivals() {
        Supplier<BobCalibration> whole =
                new Lazy<>(() -> new BobCalibration(analysis.qubits(), analysis.bob(), calibrations, false));
        Supplier<QubitCalibration> each = new Lazy<>(() -> new QubitCalibration(
                analysis.qubits(), calibrations, whole.get().init()));
        return support ->
                each.get().isUsable() ? each.get().of(support) : whole.get().survival();
    }

    /** {@code calibrated} if Bob's predicted loss has been divided out of it. */
    public Finding finding(Reading reading, boolean calibrated) {
        MedianOfMeans mean = newMean.get();
        Arrays.stream(reading.values()).forEach(mean::add);
        Finding plain = finding(mean);
        Finding finding = new Finding(
                plain.fidelity(),
                Math.max(plain.standardError(), reading.leastError()),
                plain.grain(),
                plain.bias() + reading.bias(),
                plain.rounds(),
                calibrated ? 1 : plain.survival(),
                0,
                Optional.empty());
        return reading.lowShare() < 1 ? finding.boundedBy(finding.times(reading.lowShare())) : finding;
    }

    private Finding finding(MedianOfMeans mean) {
        double bias = analysis.design().bias(analysis.qubits(), mean.estimate()) + mean.medianBias();
        double grain = analysis.design().worthOfOneShot() / (double) copies;
        double error = Math.hypot(mean.standardError(), Finding.UNSEEN_GRAINS * grain);
        if (!Double.isFinite(bias + error)) {
            throw new InvalidInputException(
                    "M is far too small for " + analysis.qubits() + " qubits: the estimate overflows");
        }
        return new Finding(
                mean.estimate(),
                error,
                grain,
                bias,
                mean.count(),
                analysis.bob().survival(),
                analysis.aliceShift(),
                Optional.empty());
    }

    private Finding evened(SupportModel model) {
        double floor = Math.scalb(1.0, -analysis.qubits());
        MedianOfMeans mean = newMean.get();
        bySupport.forEach(value -> mean.add(floor + (value.getValue() - floor) / model.survival(value.getKey())));
        return finding(mean);
    }

    private void describeMitigation(Mitigation bob, Finding finding, boolean bobCalibrated, boolean aliceCalibrated) {
        if (analysis.calibratesAlice() && !aliceCalibrated) {
            warnings.add(
                    "Alice's outcomes are too few or too noisy to calibrate her device, so its noise is not mitigated");
        }
        if (bobCalibrated) {
            warnings.addAll(bob.warnings(finding));
            assumptions.add("Bob's measurement errs alike in the calibration circuits" + bob.assumption());
        } else {
            warnings.addAll(
                    analysis.mitigate()
                            ? List.of(
                                    "Bob's calibration is missing, too short or too noisy to divide by, so his measurement is not mitigated")
                            : List.of());
            assumptions.add(
                    analysis.bob().survival() < 1
                            ? "Bob's measurement only loses signal, and no more than the profile predicts"
                            : "Bob's measurement has no error");
        }
        if (analysis.design().targetUses().signum() > 0) {
            assumptions.add(
                    aliceCalibrated
                            ? "Alice's errors are incoherent"
                            : analysis.aliceShift() != 0
                                    ? "Alice's errors are incoherent, and as the profile predicts"
                                    : "Alice's circuits have no error");
        }
    }

    private void warnOfMethod(Finding raw) {
        double notable = Math.max(NOTABLE_BIAS, raw.standardError() / 2);
        double methodBias = raw.bias() - values.medianBias();
        if (methodBias > notable) {
            warnings.add(analysis.design().biasWarning(Text.fixed(methodBias, 3)));
        }
        if (values.medianBias() > notable) {
            warnings.add("groups this small bias the median of means by about " + Text.fixed(values.medianBias(), 3)
                    + ", and the interval is widened for that; lower -P");
        }
        if (values.count() > 0 && values.count() < MedianOfMeans.FEW) {
            warnings.add(
                    "with fewer than " + MedianOfMeans.FEW + " bases the error bar rests on the worst-case variance");
        }
    }

    private void warnOfNoise(Finding finding) {
        Optional<String> loss = analysis.bob().warning(finding.survival(), analysis.mitigate());
        if (loss.isPresent()) {
            warnings.add(loss.get() + ". The interval reaches higher for that");
        } else if (!analysis.mitigate() && !calibrations.isEmpty()) {
            warnings.add("the shadow has a calibration, which --mitigate would apply");
        }
        if (Math.abs(finding.shift()) > NOTABLE_NOISE) {
            warnings.add("errors in Alice's circuits are predicted to make this read "
                    + Text.fixed(Math.abs(finding.shift()), 3) + (finding.shift() > 0 ? " high" : " low")
                    + ", and the interval is widened for that");
        }
        if (!finding.isPhysical()) {
            warnings.add(
                    "no physical state could give " + Text.fixed(finding.fidelity(), 3) + " with an error of "
                            + Text.fixed(finding.standardError(), 3)
                            + "; noise in Alice's circuits, or results that are paired wrongly, would do this. Do not report it as a fidelity");
        }
    }
}
