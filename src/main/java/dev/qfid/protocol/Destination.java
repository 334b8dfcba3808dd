package dev.qfid.protocol;

import dev.qfid.backend.Backend;
import dev.qfid.backend.NoisyBackend;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.Compiler;
import dev.qfid.device.Device;
import dev.qfid.provider.Settings;
import dev.qfid.provider.braket.BraketDevice;
import dev.qfid.provider.ionq.Ionq;
import dev.qfid.sim.noise.NoisySimulator;
import dev.qfid.spec.Conflicts;
import dev.qfid.spec.Goal;
import dev.qfid.spec.Messages;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.support.Lazy;
import dev.qfid.support.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where one party's circuits go, and so which device they are compiled for and whether its errors will show.
 *
 * @param profile the compiler for that device, if there is one
 */
public record Destination(
        RunSpec spec, Messages messages, Party party, Kind kind, Supplier<Optional<Compiler>> profile) {
    public enum Kind {
        SIMULATOR,
        PROVIDER,
        /** Written to files, to be run on the profile's device if there is one. */
        EXPORT,
        /** Not run at all, but sized as the profile's device would need. */
        PLAN
    }

    /** A quote that is made offline has only a profile, whose limits may be those of another seller of the machine. */
    public Destination {
        if (spec.goal() == Goal.PLAN
                || ((kind == Kind.PROVIDER || kind == Kind.PLAN)
                        && spec.get(RunOption.CLOUD).dryRun()
                        && spec.has(RunOption.DEVICE))) {
            Supplier<Optional<Compiler>> named = profile;
            profile = new Lazy<>(() -> named.get().map(compiler -> asSold(compiler, party.backendIn(spec), spec)));
        }
    }

    private static Compiler asSold(Compiler compiler, String backend, RunSpec spec) {
        Device device = compiler.device();
        Settings settings = new Settings(spec.get(RunOption.CLOUD).options(), Map.of());
        Device sold = BraketDevice.of(backend)
                .map(seller -> seller.asSold(device, settings))
                .orElseGet(() -> backend.startsWith("ionq:") ? device.limited(Ionq.LIMITS) : device);
        return sold.equals(device) ? compiler : new Compiler(sold, spec.seed());
    }

    public String name() {
        return party.backendIn(spec);
    }

    public @Nullable Compiler compiler() {
        return profile.get().orElse(null);
    }

    public Optional<Device> device() {
        return profile.get().map(Compiler::device);
    }

    /** False for the backend that samples the closed form. */
    public boolean runsGates() {
        return kind != Kind.SIMULATOR || !name().equals("model");
    }

    /** The device whose errors the results will have. */
    public Optional<Device> noisyDevice() {
        if (kind != Kind.SIMULATOR) {
            return device();
        }
        return device().filter(device -> spec.get(RunOption.NOISY) && runsGates())
                .map(device -> spec.find(RunOption.INIT_ERROR)
                        .map(device::withInitError)
                        .orElse(device));
    }

    /** For a simulator. */
    public Backend backend() {
        int threads = spec.workers().threads();
        Backend backend = spec.find(RunOption.OWN_ALICE_BACKEND)
                .filter(own -> party == Party.ALICE)
                .orElseGet(() -> Backend.named(name(), threads));
        if (!runsGates() && spec.has(RunOption.DEVICE)) {
            messages.note("the " + name() + " backend runs no circuits, so --device does not affect it");
        }
        return noisyDevice()
                .<Backend>map(device -> new NoisyBackend(new NoisySimulator(device, threads), backend))
                .orElse(backend);
    }

    /** The limits that bind. A simulator and a file take any number of shots. */
    public Device.Limits limits() {
        return kind == Kind.SIMULATOR || kind == Kind.EXPORT
                ? Device.Limits.NONE
                : device().map(Device::limits).orElse(Device.Limits.NONE);
    }

    /** Where the qubits of a file with these labels must start, or nothing if the compiler is free to choose. */
    public List<Integer> pins(List<Integer> labels) {
        List<Integer> layout = spec.get(RunOption.LAYOUT);
        Conflicts.refuseIf(
                !layout.isEmpty() && compiler() == null, "--layout names a device's qubits, so it needs --device");
        Conflicts.refuseIf(
                !layout.isEmpty() && !labels.isEmpty() && !layout.equals(labels),
                "the file is written on the physical qubits " + labels + ", and --layout cannot move it");
        // A file for any chip can be tried on a provider's simulator, whose qubits are all alike.
        if (kind != Kind.EXPORT && layout.isEmpty() && BraketDevice.isSimulator(name())) {
            return List.of();
        }
        return layout.isEmpty() ? labels : layout;
    }

    /** Says how a circuit that is compiled for the device is not what was written. */
    public void noteLosses(Circuit circuit, List<Integer> pins, String name) {
        profile.get()
                .map(compiler -> compiler.losses(circuit, pins, spec.get(RunOption.KEEP_GATES)))
                .ifPresent(lost -> {
                    List<String> gates = Stream.of(
                                    Map.entry(lost.twoQubitGates(), "two-qubit gate"),
                                    Map.entry(lost.oneQubitGates(), "one-qubit gate"))
                            .filter(kind -> kind.getKey() > 0)
                            .map(kind -> Text.count(kind.getKey(), kind.getValue()))
                            .toList();
                    if (!gates.isEmpty()) {
                        messages.note("compiling cancelled or merged " + String.join(" and ", gates) + " of " + name
                                + ", whose errors will not show; --keep-gates keeps them all");
                    }
                    if (lost.identities() > 0) {
                        messages.note(
                                "compiling dropped " + Text.count(lost.identities(), "id gate") + " of " + name
                                        + ", as it does even with --keep-gates, so no time passes there; write a delay for a pause");
                    }
                    if (lost.roundedDelays() > 0) {
                        messages.note("the device's timing grid changes " + Text.count(lost.roundedDelays(), "delay")
                                + " of " + name + ", by up to " + Text.fixed(1e9 * lost.largestRoundingSeconds(), 1)
                                + " ns");
                    }
                });
    }

    /** The shots of a circuit. The usual number is raised to the device's least, with a note; one that was asked for never is. */
    public int shots(RunOption<Integer> option, int usual) {
        Device device = device().orElse(null);
        int shots = spec.find(option).orElse(usual);
        if (device == null || kind == Kind.EXPORT) {
            return shots;
        }
        Device.Limits limits = device.limits();
        if (shots >= limits.leastShots() && shots <= limits.mostShots()) {
            return shots;
        }
        String range = Text.grouped(limits.leastShots()) + " to " + Text.grouped(limits.mostShots());
        if (kind == Kind.SIMULATOR) {
            messages.note(device.name() + " itself would not take " + Text.count(shots, "shot")
                    + " of a circuit; it takes " + range);
            return shots;
        }
        Conflicts.refuseIf(
                spec.has(option) || shots > limits.mostShots(),
                device.name() + " takes " + range + " shots of a circuit, but " + option.flag() + " is " + shots);
        messages.note(device.name() + " takes no fewer than " + Text.count(limits.leastShots(), "shot")
                + " of a circuit, so " + option.flag() + " is raised to that from " + shots + "; all of them are used");
        return (int) limits.leastShots();
    }
}
