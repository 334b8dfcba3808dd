package dev.qfid.plan;

import dev.qfid.backend.Backend;
import dev.qfid.experiment.Inputs;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Party;
import dev.qfid.run.Providers;
import dev.qfid.spec.Goal;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import java.util.stream.Stream;

/** Where a plan takes each party to run: as a run would once a provider is named, and else both on the profile's device. */
final class Venues {
    private Venues() {}

    static Destination of(Inputs inputs, Party party) {
        RunSpec spec = inputs.spec();
        boolean local = !Backend.isRemote(party.backendIn(spec))
                && !party.backendIn(spec).equals(Backend.EXTERNAL)
                && Stream.of(Party.values()).anyMatch(any -> Backend.isRemote(any.backendIn(spec)));
        return inputs.destination(party, local ? Destination.Kind.SIMULATOR : Destination.Kind.PLAN);
    }

    /** A plan asks nothing of a provider, so with no profile named it takes the one that comes with qfid. */
    static Inputs withProfile(Inputs inputs, Party party) {
        RunSpec spec = inputs.spec();
        return spec.goal() == Goal.PLAN && !spec.has(RunOption.DEVICE) && Backend.isRemote(party.backendIn(spec))
                ? inputs.on(Providers.shippedProfile(party.backendIn(spec)))
                : inputs;
    }

    /** Bob's measurement is calibrated wherever it has errors. */
    static RunSpec mitigatedOnDevice(RunSpec spec) {
        String backend = Party.BOB.backendIn(spec);
        return spec.with(
                RunOption.MITIGATE,
                Backend.isRemote(backend) ? !Providers.isSimulator(backend) : spec.has(RunOption.DEVICE));
    }
}
