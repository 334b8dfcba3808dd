package dev.qfid.provider.braket;

import dev.qfid.device.BraketImport;
import dev.qfid.device.Device;
import dev.qfid.export.Manifest;
import dev.qfid.provider.Settings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Amazon's on-demand simulators. Their ARNs name no region, and they bill for time. */
enum BraketSimulator {
    SV1(34, 2),
    DM1(17, 4);

    static final List<String> REGIONS = List.of("us-east-1", "us-west-1", "us-west-2", "eu-west-2");
    static final double LEAST_BILLED_SECONDS = 3;

    // Amazon's guide gives SV1 up to two hours for 34 layers of gates on 34 qubits.
    private static final double SECONDS_PER_GATE_AND_AMPLITUDE = 7200 / (34 * 34 * 0x1p34);
    private static final int ROTATIONS_IN_A_GATE = 3;

    private final int qubits;
    private final int growthPerQubit;

    BraketSimulator(int qubits, int growthPerQubit) {
        this.qubits = qubits;
        this.growthPerQubit = growthPerQubit;
    }

    /** The user's own, as with Amazon's SDK. A quote that is made offline reads no account, and any will do. */
    static String region(Settings settings, boolean offline) {
        if (offline) {
            return REGIONS.get(0);
        }
        Optional<String> chosen =
                settings.variable("AWS_REGION", "AWS_DEFAULT_REGION").or(() -> AwsKeys.configured(settings, "region"));
        return chosen.filter(REGIONS::contains)
                .orElseThrow(() -> new InvalidInputException("Braket's simulators run in your own AWS region, and "
                        + chosen.map(region -> Text.quoted(region) + " has none")
                                .orElse("neither the environment nor the AWS profile names one")
                        + "; set AWS_REGION to one of " + String.join(", ", REGIONS)));
    }

    String arn() {
        return "arn:aws:braket:::device/quantum-simulator/amazon/" + name().toLowerCase(Locale.ROOT);
    }

    Device listedProfile() {
        return BraketImport.simulator(name(), qubits, Integer.MAX_VALUE);
    }

    /** Only an estimate, once it is above the least. */
    double billedSeconds(Manifest.Entry circuit) {
        double gates = ROTATIONS_IN_A_GATE * circuit.figure("oneQubitGates") + circuit.figure("twoQubitGates");
        return Math.max(
                LEAST_BILLED_SECONDS,
                SECONDS_PER_GATE_AND_AMPLITUDE * gates * Math.pow(growthPerQubit, circuit.figure("qubits")));
    }
}
