package dev.qfid.protocol;

import dev.qfid.spec.RunOption;
import dev.qfid.state.Certainty;
import dev.qfid.state.StateSource;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known about Bob's measurements beyond their outcomes.
 *
 * @param initError the probability that a qubit starts in 1, if it was given in place of being measured
 * @param source the qubits that he measured, which the first release did not record
 * @param pairing how sure it is that those are the target's, for results that are read without the files
 * @param uniform false if the bases failed the test of being drawn as their ensemble says
 */
public record Provenance(
        Prediction prediction,
        Optional<Double> initError,
        Optional<StateSource> source,
        Certainty pairing,
        Returns returns,
        boolean uniform,
        Ensemble ensemble) {
    public static final Provenance IDEAL = planned(Prediction.NO_LOSS, Optional.empty(), Optional.empty());

    /** Below this share of the signal, calibration would multiply the shots by more than 25. */
    public static final double LEAST_WORTH_MITIGATING = 0.2;

    private static final double NOTABLE_LOSS = 0.002;

    /**
     * How the results fell short of the plan.
     *
     * @param lost the bases that gave nothing
     * @param acceptance the share of the shots that passed a postselection
     * @param unpaired the calibrations of bases that were lost, or that kept no shot
     * @param reversed whether the outcomes would fit their circuits better with their bits reversed
     */
    public record Returns(int lost, Optional<Double> acceptance, List<Calibration> unpaired, boolean reversed) {}

    public static Provenance planned(Prediction prediction, Optional<Double> initError, Optional<StateSource> source) {
        return new Provenance(
                prediction,
                initError,
                source,
                Certainty.STATED,
                new Returns(0, Optional.empty(), List.of(), false),
                true,
                Ensemble.GLOBAL);
    }

    /** What Bob's device is predicted to do to an estimate that keeps this share of the signal, if that is anything to speak of. */
    public Optional<String> warning(double kept, boolean mitigated) {
        String advice = kept < LEAST_WORTH_MITIGATING && survivalOfBlock() < LEAST_WORTH_MITIGATING
                ? "; that is more than mitigation can undo at a fair price, so try "
                        + (ensemble.hasBlocks() ? "a smaller --block-size" : "fewer qubits")
                : mitigated ? "" : "; a run with --mitigate corrects it";
        return 1 - kept <= NOTABLE_LOSS
                ? Optional.empty()
                : Optional.of("errors in Bob's basis circuits and readout are predicted to make the estimate read "
                        + Text.fixed(100 * (1 - kept), 1) + "% low" + advice);
    }

    public static Provenance of(JsonValue json, int qubits) {
        // Lines may have further fields, so one of some other shape is the user's own.
        JsonValue recorded = json.get(StateSource.FIELD);
        Optional<StateSource> source = recorded.value() instanceof Map<?, ?> fields && fields.containsKey("stateQubits")
                ? Optional.of(StateSource.of(recorded))
                : Optional.empty();
        if (source.filter(known -> known.covered().size() != qubits).isPresent()) {
            throw recorded.get("stateQubits").expected(Text.count(qubits, "qubit"));
        }
        return new Provenance(
                Prediction.in(json),
                json.get("initError").optional(RunOption.INIT_ERROR::read),
                source,
                json.get("pairing").optional(Provenance::certainty).orElse(Certainty.STATED),
                new Returns(
                        json.get("lostSnapshots")
                                .optional(count -> count.integer(0, Integer.MAX_VALUE))
                                .orElse(0),
                        json.get("acceptance").optional(share -> share.number(0, 1)),
                        json.get("unpairedCalibrations").optional(JsonValue::items).orElse(List.of()).stream()
                                .flatMap(item -> Calibration.in(item, qubits).stream())
                                .toList(),
                        json.get("reversedBitsFit").isTrue()),
                !json.get("notUniform").isTrue(),
                Ensemble.GLOBAL);
    }

    /** Only what departs from the ideal. */
    public Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields = ensemble.fields();
        fields.putAll(prediction.fields());
        initError.ifPresent(given -> fields.put("initError", given));
        source.ifPresent(known -> fields.put(StateSource.FIELD, known.fields()));
        fields.putAll(pairing == Certainty.STATED ? Json.object() : Json.object("pairing", name(pairing)));
        fields.putAll(lost() > 0 ? Json.object("lostSnapshots", lost()) : Json.object());
        returns.acceptance.ifPresent(share -> fields.put("acceptance", share));
        fields.putAll(uniform ? Json.object() : Json.object("notUniform", true));
        fields.putAll(reversed() ? Json.object("reversedBitsFit", true) : Json.object());
        fields.putAll(
                unpaired().isEmpty()
                        ? Json.object()
                        : Json.object(
                                "unpairedCalibrations",
                                unpaired().stream().map(Calibration::fields).toList()));
        return fields;
    }

    private static Certainty certainty(JsonValue json) {
        return Stream.of(Certainty.values())
                .filter(known -> name(known).equals(json.text()))
                .findAny()
                .orElseThrow(() -> json.expected("stated, guessed or unknown"));
    }

    private static String name(Certainty certainty) {
        return certainty.name().toLowerCase(Locale.ROOT);
    }

    /** The share of the signal that his measurement is predicted to leave. */
    public double survival() {
        return prediction.survival();
    }

    public int lost() {
        return returns.lost;
    }

    public List<Calibration> unpaired() {
        return returns.unpaired;
    }

    public boolean reversed() {
        return returns.reversed;
    }

    /** Once results have come back. */
    public Provenance received(int moreLost, List<Calibration> left, boolean fitReversed) {
        return new Provenance(
                prediction,
                initError,
                source,
                pairing,
                new Returns(lost() + moreLost, returns.acceptance, left, reversed() || fitReversed),
                uniform,
                ensemble);
    }

    Provenance selected(double acceptance, List<Calibration> left) {
        return new Provenance(
                prediction,
                initError,
                source,
                pairing,
                new Returns(lost(), Optional.of(acceptance), left, reversed()),
                uniform,
                ensemble);
    }

    public Provenance tested(boolean isUniform) {
        return new Provenance(prediction, initError, source, pairing, returns, isUniform, ensemble);
    }

    public Provenance paired(Certainty certainty) {
        return new Provenance(prediction, initError, source, certainty, returns, uniform, ensemble);
    }

    public Provenance drawnFrom(Ensemble settings) {
        return new Provenance(prediction, initError, source, pairing, returns, uniform, settings);
    }

    /** For judging calibrations that are means over the blocks, and say nothing of which qubits they used. */
    public Provenance ofTypicalBlock() {
        return new Provenance(ofBlock(), Optional.empty(), source, pairing, returns, uniform, Ensemble.GLOBAL);
    }

    /** The mean over the blocks, which are calibrated one by one. Without blocks it is the whole. */
    public double survivalOfBlock() {
        return ofBlock().survival();
    }

    private Prediction ofBlock() {
        return prediction.ofOneIn(Math.max(1, ensemble.blocks().size()));
    }

    /** An initialisation error that the user names takes the place of the one on record. */
    public Provenance told(Optional<Double> given) {
        return new Provenance(prediction, given.or(() -> initError), source, pairing, returns, uniform, ensemble);
    }
}
