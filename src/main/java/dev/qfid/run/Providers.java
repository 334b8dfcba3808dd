package dev.qfid.run;

import dev.qfid.circuit.Gate;
import dev.qfid.device.Device;
import dev.qfid.device.ProfileFile;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Settings;
import dev.qfid.provider.braket.Braket;
import dev.qfid.provider.braket.BraketDevice;
import dev.qfid.provider.ibm.Ibm;
import dev.qfid.provider.ionq.Ionq;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RunFailedException;
import java.util.Optional;
import java.util.function.Supplier;

/** Backends whose names are a provider's, a colon and a device's. */
public final class Providers {
    private Providers() {}

    /**
     * The backend whose list price is that of a profile's device. Gates alone do not say who bills for it. IonQ lists no
     * price of its own, and its machines cost far more through Braket.
     */
    public static Optional<String> listing(Device device) {
        boolean atIbm = device.name().startsWith("ibm_") && device.gates().has(Gate.SX);
        return Optional.of((atIbm ? "ibm:" : "braket:") + device.name())
                .filter(backend -> atIbm || BraketDevice.sells(device));
    }

    public static boolean isSimulator(String backend) {
        return BraketDevice.isSimulator(backend) || backend.equals("ionq:" + Ionq.SIMULATOR);
    }

    /** The profile that comes with qfid for a backend's device. */
    public static Device shippedProfile(String backend) {
        return BraketDevice.of(backend)
                .flatMap(BraketDevice::ownProfile)
                .or(() -> ProfileFile.SHIPPED.stream()
                        .filter(name -> isOf(name, backend))
                        .findFirst()
                        .map(ProfileFile::shipped))
                .orElseThrow(() -> new InvalidInputException("a plan asks nothing of the provider, and qfid comes with"
                        + " no profile of " + backend + "; name one with --device, as 'qfid devices import' makes it"));
    }

    private static boolean isOf(String profile, String backend) {
        return switch (backend.substring(0, backend.indexOf(':'))) {
            case "ibm" -> profile.startsWith("ibm_") && backend.equals("ibm:" + profile);
            case "braket" -> BraketDevice.of(backend).equals(BraketDevice.listed(profile));
            default -> profile.equals("ionq_forte") && backend.matches(".*forte(-1)?");
        };
    }

    /** An {@code offline} one needs no credentials and makes no call. */
    public static Provider named(String backend, Settings settings, boolean offline) {
        String device = backend.substring(backend.indexOf(':') + 1);
        return switch (backend.substring(0, backend.indexOf(':'))) {
            case "ibm" -> new Ibm(device, settings, offline);
            case "braket" -> new Braket(device, settings, offline);
            default -> new Ionq(device, settings, offline);
        };
    }

    /** A reply that cannot be read is the run's failure, and not the user's. */
    public static <T> T asking(Supplier<T> call) {
        try {
            return call.get();
        } catch (InvalidInputException e) {
            throw new RunFailedException(String.valueOf(e.getMessage()), e);
        }
    }
}
