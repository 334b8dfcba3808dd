package dev.qfid;

import dev.qfid.api.Estimate;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Estimator;
import dev.qfid.protocol.Finding;
import dev.qfid.protocol.GroverDesign;
import dev.qfid.protocol.QaeSettings;
import dev.qfid.support.Text;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Puts a finding into the form that users get. */
final class Conclusion {
    private static final double INTERVAL_CONFIDENCE = 0.95;

    private Conclusion() {}

    static Estimate of(Estimator.Result result, Inputs inputs, OptionalDouble trueFidelity) {
        Options options = inputs.options;
        Analysis analysis = result.analysis();
        Finding finding = result.finding();
        double confidence =
                BigDecimal.ONE.subtract(BigDecimal.valueOf(options.delta)).doubleValue();
        noteLost(inputs, analysis.bob().lost(), finding.rounds());
        result.warnings().forEach(inputs::note);
        options.epsilon.ifPresent(epsilon -> {
            if (Math.max(finding.high(confidence) - finding.fidelity(), finding.fidelity() - finding.low(confidence))
                    > 1.2 * epsilon) {
                inputs.note("the error at this confidence came out larger than the epsilon of " + Text.plain(epsilon)
                        + " that was asked for");
            }
        });
        return new Estimate(
                finding.fidelity(),
                finding.standardError(),
                finding.low(INTERVAL_CONFIDENCE),
                finding.high(INTERVAL_CONFIDENCE),
                finding.bias(),
                analysis.mitigate() ? OptionalDouble.of(result.raw()) : OptionalDouble.empty(),
                finding.isPhysical(),
                options.threshold.stream()
                        .mapToObj(threshold -> finding.against(
                                threshold,
                                confidence,
                                finding.isPhysical() && analysis.bob().uniform()))
                        .findFirst(),
                trueFidelity,
                analysis.qubits(),
                finding.rounds(),
                analysis.bob().lost(),
                analysis.design().method(),
                analysis.design() instanceof QaeSettings qae ? Optional.of(qae.iterations()) : Optional.empty(),
                analysis.design() instanceof GroverDesign grover ? grover.depths() : List.of(),
                inputs.seed,
                result.cost(),
                inputs.notes());
    }

    static void noteLost(Inputs inputs, int lost, int kept) {
        if (lost > 0) {
            inputs.note(Text.grouped(lost) + " of " + Text.count((long) lost + kept, "snapshot")
                    + (lost == 1 ? " was" : " were") + " lost, and the other " + Text.grouped(kept) + " stand alone");
        }
    }
}
