package dev.qfid.run;

import dev.qfid.provider.Provider;
import dev.qfid.provider.Settings;
import dev.qfid.provider.braket.Braket;
import dev.qfid.provider.ibm.Ibm;
import dev.qfid.provider.ionq.Ionq;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RunFailedException;
import java.util.function.Supplier;

/** Backends whose names are a provider's, a colon and a device's. */
public final class Providers {
    private Providers() {}

    public static boolean isRemote(String backend) {
        return backend.matches("(ibm|ionq):\\w[-.\\w]*|braket:\\w[-.:/\\w]*");
    }

    /** Whether the backend has a price that is known without asking its provider. IonQ publishes none. */
    public static boolean isListed(String backend) {
        return isRemote(backend)
                && (backend.startsWith("ibm:")
                        || (backend.startsWith("braket:") && Braket.isListed(backend.substring("braket:".length()))));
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
