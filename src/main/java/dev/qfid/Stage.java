package dev.qfid;

import dev.qfid.protocol.Alice;
import dev.qfid.protocol.Bob;
import dev.qfid.protocol.Contribution;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.PauliRounds;
import dev.qfid.protocol.ShadowFile;
import dev.qfid.run.Item;
import dev.qfid.run.ResultJson;
import dev.qfid.support.Json;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A stretch of a kept run whose items do not depend on each other. Each gives one line of JSON. */
enum Stage {
    /** A line of the shadow file. */
    BOB("Measuring"),
    /** From a line of the shadow file, its contribution. */
    ALICE("Estimating"),
    /** A contribution, with the circuits behind it. */
    PAULI("Estimating"),
    CHECK("Checking");

    final String task;

    Stage(String task) {
        this.task = task;
    }

    /** {@code rounds} and {@code copies} are the size of the whole shadow. */
    Function<Item, String> work(Running running, int rounds, long copies) {
        return switch (this) {
            case BOB -> {
                Bob bob = running.bob.simulated();
                yield item -> ShadowFile.line(bob.round(item.index()));
            }
            case ALICE -> {
                Alice alice = running.alice(rounds, copies).simulated();
                int qubits = running.qubits();
                yield item -> Json.compact(Contribution.of(
                                alice, ShadowFile.round(Json.parse(item.input(), "the shadow"), item.index(), qubits))
                        .fields());
            }
            case PAULI -> {
                IntFunction<List<Measured>> paulis = running.bob.paulis();
                int qubits = running.qubits();
                yield item -> {
                    List<Measured> results = paulis.apply(item.index());
                    Map<String, @Nullable Object> fields =
                            PauliRounds.contribution(qubits, results).fields();
                    fields.put(
                            "circuits",
                            results.stream()
                                    .map(measured -> measured.summary(qubits))
                                    .toList());
                    return Json.compact(fields);
                };
            }
            case CHECK -> {
                Checking checking = new Checking(running);
                yield item -> Json.compact(ResultJson.of(checking.compare(item.index())));
            }
        };
    }
}
