package dev.qfid.provider.braket;

import dev.qfid.device.Device;
import dev.qfid.provider.Settings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** A device by its ARN, and what qfid knows of it without asking the service. */
public final class BraketDevice {
    private static final String ARN = "arn:aws:braket:";
    private static final long NO_LIMIT = Long.MAX_VALUE;
    private static final List<BraketDevice> KNOWN = List.of(
            qpu("eu-north-1::device/qpu/iqm/Garnet", Terms.ofSets(1, 200_000, 0.00145), 1, 20_000, NO_LIMIT),
            qpu("eu-north-1::device/qpu/iqm/Emerald", Terms.ofSets(1, 200_000, 0.0016), 1, 20_000, NO_LIMIT),
            qpu(
                    "us-west-1::device/qpu/rigetti/Cepheus-1-108Q",
                    Terms.ofSets(1, 200_000, 0.000425),
                    10,
                    50_000,
                    NO_LIMIT),
            forte("Forte-1"),
            forte("Forte-Enterprise-1"),
            qpu("eu-north-1::device/qpu/aqt/Ibex-Q1", Terms.ofSets(1, 10_000, 0.0235), 1, 2000, NO_LIMIT),
            onDemand(BraketSimulator.SV1),
            onDemand(BraketSimulator.DM1));

    final String arn;
    final Terms listedTerms;
    final Optional<BraketSimulator> simulator;
    private final Optional<Device.Limits> listedLimits;

    private BraketDevice(String arn, Terms terms, Optional<BraketSimulator> simulator, Optional<Device.Limits> limits) {
        this.arn = arn;
        this.simulator = simulator;
        listedTerms = terms;
        listedLimits = limits;
    }

    private static BraketDevice qpu(String path, Terms terms, int leastShots, int mostShots, long mostGates) {
        return new BraketDevice(
                ARN + path,
                terms,
                Optional.empty(),
                Optional.of(new Device.Limits(leastShots, mostShots, mostGates, NO_LIMIT)));
    }

    private static BraketDevice forte(String name) {
        return qpu("us-east-1::device/qpu/ionq/" + name, Terms.ofSets(100, 100_000, 0.08), 100, 5000, 2000);
    }

    private static BraketDevice onDemand(BraketSimulator simulator) {
        return new BraketDevice(
                simulator.arn(), Terms.ofSingleCircuits(0.075), Optional.of(simulator), Optional.empty());
    }

    /** Takes an ARN, the last part of a known one, or a shipped profile's name such as iqm_garnet. */
    public static BraketDevice named(String name) {
        if (name.matches("(?i)(.*/)?tn1")) {
            throw new InvalidInputException("Amazon has retired its simulator TN1; use braket:SV1 or braket:DM1");
        }
        Optional<BraketDevice> known = listed(name);
        if (known.isEmpty() && !name.matches(ARN + AwsHosts.REGION + "::device/qpu/[-\\w]+/[-\\w]+")) {
            throw new InvalidInputException("expected a Braket QPU's ARN, or one of "
                    + KNOWN.stream().map(BraketDevice::name).collect(Collectors.joining(", ")) + ", but found "
                    + Text.quoted(name));
        }
        return known.orElseGet(
                () -> new BraketDevice(name, Terms.ofSets(1, 100_000, Double.NaN), Optional.empty(), Optional.empty()));
    }

    /** The device that a backend such as braket:Garnet names, or nothing for a backend that is not Braket's. */
    public static Optional<BraketDevice> of(String backend) {
        return backend.startsWith("braket:")
                ? Optional.of(named(backend.substring("braket:".length())))
                : Optional.empty();
    }

    public static boolean isSimulator(String backend) {
        return of(backend).flatMap(device -> device.simulator).isPresent();
    }

    /** The device that has a list price under this name. */
    public static Optional<BraketDevice> listed(String name) {
        String wanted = simplified(name).replaceFirst("^(iqm|rigetti|ionq|aqt)", "");
        return KNOWN.stream()
                .filter(device -> device.arn.equals(name)
                        || simplified(device.name()).equals(wanted)
                        || simplified(device.name().replaceFirst("-Q?\\d.*", ""))
                                .equals(wanted))
                .findFirst();
    }

    /**
     * Whether Braket is who bills for a profile's device. Its name alone does not say: IQM's own service has other gates,
     * and a Forte is IonQ's own unless it is called as Braket calls it.
     */
    public static boolean sells(Device profile) {
        return listed(profile.name())
                .filter(known -> switch (profile.gates()) {
                    case PRX_CZ, RX_RZ_CZ, R_RZ_RXX -> true;
                    case U3_CX -> known.simulator.isPresent();
                    case GPI_GPI2_ZZ -> known.name().equals(profile.name().replace(' ', '-'));
                    default -> false;
                })
                .isPresent();
    }

    /** A profile with this device's listed limits, if it has any. A simulator has a profile of its own. */
    public Device asSold(Device profile, Settings settings) {
        return ownProfile()
                .orElseGet(() -> withChosenFloor(profile.limited(listedLimits.orElse(profile.limits())), settings));
    }

    /** For a simulator, which has no calibration to ask for. */
    public Optional<Device> ownProfile() {
        return simulator.map(BraketSimulator::listedProfile);
    }

    static Device withChosenFloor(Device device, Settings settings) {
        Device.Limits limits = device.limits();
        return settings.option("braket-shot-floor").orElse("circuit").equals("circuit")
                ? device
                : device.limited(
                        new Device.Limits(1, limits.mostShots(), limits.mostGates(), limits.mostTwoQubitGates()));
    }

    String name() {
        return simulator.map(BraketSimulator::name).orElse(arn.substring(arn.lastIndexOf('/') + 1));
    }

    String region(Settings settings, boolean offline) {
        return simulator.isPresent() ? BraketSimulator.region(settings, offline) : arn.split(":", -1)[3];
    }

    private static String simplified(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }
}
