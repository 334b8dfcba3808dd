package dev.qfid;

import dev.qfid.api.DeviceSummary;
import dev.qfid.device.Device;
import dev.qfid.device.ProfileFile;
import dev.qfid.device.VendorImport;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.Median;
import dev.qfid.support.StagedOutput;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Lists and imports device profiles. */
public final class Devices {
    private Devices() {}

    /** The profiles that come with qfid. */
    public static List<DeviceSummary> shipped() {
        return ProfileFile.SHIPPED.stream()
                .map(ProfileFile::shipped)
                .map(Devices::summary)
                .toList();
    }

    /** Reads and checks a profile. */
    public static DeviceSummary describe(Path profile) {
        return summary(ProfileFile.read(profile));
    }

    /** Writes a profile made from IBM's, Braket's or IonQ's own documents, under the vendor's name for it unless given one. */
    public static DeviceSummary importFrom(
            List<Path> documents, Optional<String> name, Path profile, boolean overwrite) {
        InvalidInputException.inRange("the number of documents", documents.size(), 1, 2);
        Device found = VendorImport.from(documents.stream()
                .map(file -> Json.read(file, ProfileFile.LONGEST_FILE))
                .toList());
        Device device = name.map(found::named).orElse(found);
        StagedOutput.write(profile, overwrite, ProfileFile.text(device));
        return summary(device);
    }

    private static DeviceSummary summary(Device device) {
        DoubleStream pairErrors = device.links().keySet().stream()
                .filter(pair -> device.works(pair.get(0), pair.get(1)))
                .mapToDouble(pair -> device.link(pair.get(0), pair.get(1)).error());
        DoubleStream readoutErrors = Arrays.stream(device.workingQubits())
                .mapToDouble(label -> device.qubit(label).readoutError());
        return new DeviceSummary(
                device.name(),
                device.qubits().size(),
                device.workingQubits().length,
                device.gates().labels(),
                Median.of(pairErrors.toArray()),
                Median.of(readoutErrors.toArray()),
                device.reset() && device.feedForward(),
                device.source(),
                device.date(),
                device.typical());
    }
}
