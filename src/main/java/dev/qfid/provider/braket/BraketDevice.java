package dev.qfid.provider.braket;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** A QPU's ARN. {@code listedShotPrice} serves only a dry run that asks nothing of the service. */
record BraketDevice(String arn, double listedShotPrice) {
    private static final String ARN = "arn:aws:braket:";
    private static final List<BraketDevice> KNOWN = List.of(
            new BraketDevice(ARN + "eu-north-1::device/qpu/iqm/Garnet", 0.00145),
            new BraketDevice(ARN + "eu-north-1::device/qpu/iqm/Emerald", 0.0016),
            new BraketDevice(ARN + "us-west-1::device/qpu/rigetti/Cepheus-1-108Q", 0.000425),
            new BraketDevice(ARN + "us-east-1::device/qpu/ionq/Forte-1", 0.08),
            new BraketDevice(ARN + "us-east-1::device/qpu/ionq/Forte-Enterprise-1", 0.08));

    /** Takes an ARN, the last part of a known one, or a shipped profile's name such as iqm_garnet. */
    static BraketDevice named(String name) {
        Optional<BraketDevice> known = listed(name);
        if (known.isEmpty() && !name.matches(ARN + "[a-z]{2}(-[a-z]+)+-\\d::device/qpu/[-\\w]+/[-\\w]+")) {
            throw new InvalidInputException("expected a Braket QPU's ARN, or one of "
                    + KNOWN.stream().map(BraketDevice::name).collect(Collectors.joining(", ")) + ", but found "
                    + Text.quoted(name));
        }
        return known.orElse(new BraketDevice(name, Double.NaN));
    }

    static Optional<BraketDevice> listed(String name) {
        String wanted = simplified(name).replaceFirst("^(iqm|rigetti|ionq)", "");
        return KNOWN.stream()
                .filter(device -> device.arn.equals(name)
                        || simplified(device.name()).equals(wanted)
                        || simplified(device.name().replaceFirst("-\\d.*", "")).equals(wanted))
                .findFirst();
    }

    String name() {
        return arn.substring(arn.lastIndexOf('/') + 1);
    }

    String region() {
        return arn.split(":", -1)[3];
    }

    private static String simplified(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }
}
