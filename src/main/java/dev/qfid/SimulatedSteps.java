package dev.qfid;

import dev.qfid.api.Estimate;
import dev.qfid.protocol.Bob;
import dev.qfid.protocol.Contribution;
import dev.qfid.protocol.Estimator;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.ShadowFile;
import dev.qfid.run.Item;
import dev.qfid.run.Partitions;
import dev.qfid.run.RunFolder;
import dev.qfid.support.Durable;
import dev.qfid.support.Json;
import java.util.Iterator;

/** The steps of a kept run that a simulator takes. */
record SimulatedSteps(Running running, RunFolder folder) {
    void takeShadow() {
        Bob bob = running.bob.simulated();
        describeBob();
        Partitions lines = complete(Stage.BOB, bob.rounds(), bob.copies(), Item.counted(bob.rounds()));
        ShadowFile.write(bob, running.inputs.seed, folder.shadow(), false, lines::forEachLine);
        folder.dropPartitions();
    }

    Estimate estimate(ShadowFile shadow) {
        Estimator estimator = running.estimator(shadow);
        AliceSetup alice = running.alice(shadow.rounds(), shadow.copies());
        if (running.inputs.options.hasProbes() && alice.site.backend().runsGates()) {
            folder.party(Party.ALICE).describe(alice.usage(shadow));
        }
        int[] next = {0};
        Partitions values = shadow.withLines(lines -> complete(
                Stage.ALICE,
                shadow.rounds(),
                shadow.copies(),
                lines.map(line -> new Item(next[0]++, line)).iterator()));
        return concluded(estimator, values);
    }

    Estimate byPaulis() {
        Estimator estimator = running.pauliEstimator();
        int rounds = running.bob.rounds().rounds();
        describeBob();
        Partitions values = complete(Stage.PAULI, rounds, rounds, Item.counted(rounds));
        Durable.writeLines(
                folder.paulis(),
                out -> values.forEachJson(round ->
                        round.get("circuits").items().forEach(circuit -> out.accept(Json.compact(circuit.fields())))));
        return concluded(estimator, values);
    }

    private void describeBob() {
        if (running.bob.site.backend().runsGates()) {
            folder.party(Party.BOB).describe(running.bob.usage());
        }
    }

    private Partitions complete(Stage stage, int rounds, long copies, Iterator<Item> items) {
        return new Spreading(folder, running.inputs.options).complete(stage, running, rounds, copies, items);
    }

    private Estimate concluded(Estimator estimator, Partitions values) {
        folder.writeValues(
                out -> values.forEachJson(json -> out.andThen(estimator::add).accept(Contribution.of(json))));
        return running.concluded(estimator.result());
    }
}
