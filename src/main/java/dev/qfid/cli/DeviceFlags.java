package dev.qfid.cli;

import dev.qfid.Qfid;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What to compile for. */
final class DeviceFlags {
    @Option(
            names = "--device",
            paramLabel = "PROFILE",
            description = "Compile for this profile: a file, or a name from 'qfid devices'.")
    @Nullable
    Path device;

    @Option(
            names = "--layout",
            split = ",",
            paramLabel = "Q",
            description = "The device's qubit for each of the circuit's, in order. Default: the best found.")
    List<Integer> layout = new ArrayList<>();

    void configure(Qfid job) {
        JobCommand.ifGiven(device, job.layout(layout)::device);
    }
}
