package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.api.Estimate;
import dev.qfid.qasm.QasmReader;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.testing.PlainShadow;
import dev.qfid.testing.Routes;
import dev.qfid.testing.States;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockShadowsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"7, 4, 1", "7, 4, 3", "8, 4, 4", "7, 14, 3", "6, 4, 6"})
    void exactOverlapsAreThoseOfTheFormula(int qubits, int layers, int size) throws IOException {
        Path target = States.write("random", qubits, layers, folder);
        Path shadow = shadow(followedBy(target, "ry(0.7) q[1]; cx q[2], q[4];"), size, 12, 3);
        PlainShadow plain = new PlainShadow(shadow, QasmReader.read(target).circuit());
        assertThat(plain.blocks).allMatch(block -> block.size() <= size);
        Cli run = Cli.run("estimate % --shadow % --no-control-variate --json", target, shadow);
        assertThat(run.number("fidelity")).isCloseTo(plain.share(plain.blocks), within(1e-8));
        for (JsonValue local : run.json().get("localFidelities").items()) {
            assertThat(local.get("fidelity").number()).isCloseTo(plain.share(List.of(qubits(local))), within(1e-8));
        }
        assertThat(run.json().get("localFidelities").items()).hasSameSizeAs(plain.blocks);
    }

    @Test
    void theProductIsThatOfTheFormula() throws IOException {
        Path target = States.write("random", 9, 2, folder);
        Path shadow = shadow(followedBy(target, "rx(0.5) q[4];"), 3, 60, 2);
        PlainShadow plain = new PlainShadow(shadow, QasmReader.read(target).circuit());
        List<List<Integer>> blocks = plain.blocks;
        double product = IntStream.range(1, blocks.size())
                .mapToDouble(i ->
                        plain.share(blocks.subList(i - 1, i + 1)) / (i > 1 ? plain.share(blocks.subList(i - 1, i)) : 1))
                .reduce(1, (a, b) -> a * b);
        assertThat(blocks).hasSizeGreaterThan(2);
        assertThat(Cli.run("estimate % --shadow % --method factored --no-control-variate --json", target, shadow)
                        .number("fidelity"))
                .isCloseTo(product, within(1e-6));
    }

    @Test
    void aWideStateIsMeasuredAndItsFaultIsFound() throws IOException {
        Path target = States.write("random", 40, 2, folder);
        Cli run = Cli.run(
                "estimate % --prepared % --method factored --block-size 4 -N 150 --shots 40 --seed 1 --json",
                target, followedBy(target, "ry(1.3) q[22];"));
        assertThat(run.number("trueFidelity")).isLessThan(0.85);
        assertThat(run.number("standardError")).isLessThan(0.1);
        assertThat(run.number("fidelity"))
                .isCloseTo(run.number("trueFidelity"), within(3 * run.number("standardError")));
        assertThat(qubits(run.json().get("localFidelities").items().stream()
                        .min(Comparator.comparingDouble(
                                local -> local.get("fidelity").number()))
                        .orElseThrow()))
                .contains(22);
    }

    @Tag("full")
    @ParameterizedTest
    @CsvSource({
        "ghz, 12, 4, --method pauli",
        "ghz, 60, 4, --method parity",
        "random, 16, 20, --method exact",
        "random, 40, 30, too entangled"
    })
    void theProductIsRefusedWhereItDoesNotHold(String kind, int qubits, int layers, String advice) {
        Cli run = Cli.run("estimate % --method factored --block-size 4", States.write(kind, qubits, layers, folder));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("does not hold", advice);
    }

    /** One end or the other is always wrong. A product takes that for a quarter of the time right, or more. */
    @Test
    void errorsThatExcludeEachOtherAreNotCertified() throws IOException {
        Path target = States.write("random", 12, 1, folder);
        Path prepared = followedBy(target, "qreg a[1]; h a[0]; cy a[0], q[0]; x a[0]; cy a[0], q[11];");
        JsonValue result = Cli.run(
                        "estimate % --prepared % --state-qubits 0,1,2,3,4,5,6,7,8,9,10,11 --method factored --block-size 2"
                                + " -N 400 --shots 50 --threshold 0.2 --seed 1 --json",
                        target, prepared)
                .json();
        assertThat(result.get("fidelity").number())
                .isGreaterThan(result.get("trueFidelity").number() + 0.1);
        assertThat(result.get("threshold").get("verdict").text()).isEqualTo("undecided");
        assertThat(result.get("warnings").items())
                .anyMatch(warning -> warning.text().contains("anticorrelated"));
        assertThat(result.get("interval").items().get(0).number())
                .isLessThan(result.get("trueFidelity").number());
    }

    @Test
    void rareShotsThatWereNotSeenStillWidenTheErrorBar() {
        Cli run = Cli.run("estimate % --block-size 1 -N 300 --seed 1 --json", States.write("random", 22, folder));
        assertThat(run.err()).contains("tails too heavy");
        assertThat(run.json().get("interval").items().get(1).number()).isGreaterThan(1);
    }

    /** A wrong bit costs these methods more than its probability. */
    @ParameterizedTest
    @CsvSource({"pauli, 11", "exact --block-size 1, 5"})
    void anUnmitigatedIntervalReachesUpToTheTruth(String method, int qubits) {
        Cli run = Cli.run(
                "estimate % --device iqm_garnet --noisy -N 1000 --shots 50 --seed 1 --json --method " + method,
                States.write("ghz", qubits, folder));
        assertThat(run.json().get("interval").items().get(1).number())
                .isBetween(run.number("trueFidelity"), run.number("trueFidelity") + 0.07);
    }

    @Test
    void everyRouteGivesTheSameState() throws IOException {
        Path target = States.write("random", 6, folder);
        List<Estimate> estimates =
                Routes.all(target, followedBy(target, "rx(1.2) q[4];"), job -> job.blockSize(3), folder);
        double truth = estimates.get(0).trueFidelity().orElseThrow();
        assertThat(truth).isLessThan(0.8);
        assertThat(estimates).allSatisfy(estimate -> {
            assertThat(estimate.blockSize()).hasValue(3);
            assertThat(estimate.fidelity()).isCloseTo(truth, within(Math.min(0.12, 3.5 * estimate.standardError())));
        });
    }

    @Tag("full")
    @Test
    void aKeptRunRecordsWhatThePlanChoseAndGivesItAgain() {
        Path target = States.write("random", 30, 2, folder);
        JsonValue planned =
                Cli.run("plan % --epsilon 0.3 --json", target).json().get("choice");
        Cli run = Cli.run(
                "estimate % --method auto --epsilon 0.3 --seed 1 --json --out %", target, folder.resolve("run"));
        assertThat(run.json().get("method").text())
                .isEqualTo(planned.get("method").text());
        assertThat(run.number("blockSize")).isEqualTo(planned.get("blockSize").number());
        assertThat(run.json().get("cost").get("copies").number())
                .isEqualTo(planned.get("copies").number());
        assertThat(Cli.run("resume % --json", folder.resolve("run")).json().fields())
                .isEqualTo(run.json().fields());
    }

    @Test
    void theControlVariateIsOffForAGlobalShadowUntilAskedFor() {
        Path target = States.write("ghz", 9, folder);
        Path shadow = folder.resolve("global.jsonl");
        Cli.run("shadow % --noise z:0.1 -N 200 --shots 100 --backend model --seed 1 -o %", target, shadow);
        Cli plain = Cli.run("estimate % --shadow % --method exact --json", target, shadow);
        Cli controlled = Cli.run("estimate % --shadow % --method exact --control-variate --json", target, shadow);
        assertThat(plain.number("standardError")).isGreaterThan(Math.sqrt(10) * controlled.number("standardError"));
        assertThat(controlled.number("fidelity")).isCloseTo(0.9, within(3 * controlled.number("standardError")));
    }

    /** The state is |1⟩ on qubit 0 and the +Y eigenstate on qubit 1, drawn here by Born's rule. */
    @Test
    void anyAxesAreReadAndOnesThatLeanAreNamed() throws IOException {
        Path target = Files.writeString(folder.resolve("t.qasm"), "OPENQASM 2.0; qreg q[2]; x q[0]; h q[1]; s q[1];");
        Cli uniform = Cli.run("estimate % --shadow % --json", target, alongAxes(1));
        assertThat(uniform.number("fidelity")).isCloseTo(1, within(0.06));
        assertThat(uniform.json().get("warnings").items()).isEmpty();
        assertThat(Cli.run("estimate % --shadow % --json", target, alongAxes(3)).err())
                .contains("favour some directions");
        assertThat(Cli.run("estimate % --shadow % --method qae", target, alongAxes(1))
                        .err())
                .contains("--method exact");
    }

    /** Written by the first qfid that had blocks, and never to be written anew. */
    @Test
    void theStoredShadowOnBlocksOpens() {
        Path stored = Path.of("src/test/resources/files-v2");
        Path target = stored.resolve("chain4.qasm");
        PlainShadow plain = new PlainShadow(
                stored.resolve("blocks.jsonl"), QasmReader.read(target).circuit());
        Cli run = Cli.run(
                "estimate % --shadow % --mitigate --no-control-variate --json", target, stored.resolve("blocks.jsonl"));
        assertThat(run.number("rawFidelity")).isCloseTo(plain.share(plain.blocks), within(1e-9));
        assertThat(run.number("fidelity")).isGreaterThan(run.number("rawFidelity"));
        PlainShadow local = new PlainShadow(
                stored.resolve("local.jsonl"), QasmReader.read(target).circuit());
        assertThat(Cli.run("estimate % --shadow % --no-control-variate --json", target, stored.resolve("local.jsonl"))
                        .number("fidelity"))
                .isCloseTo(local.share(local.blocks), within(1e-9));
    }

    private Path alongAxes(double stretch) throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>(
                List.of("{\"format\":\"qfid-shadow\",\"version\":2,\"qubits\":2,\"ensemble\":\"local\"}"));
        for (int line = 0; line < 2000; line++) {
            List<List<Double>> axes = new ArrayList<>();
            StringBuilder outcome = new StringBuilder();
            for (int qubit = 0; qubit < 2; qubit++) {
                double[] axis = {random.nextGaussian(), random.nextGaussian(), stretch * random.nextGaussian()};
                MathArrays.scaleInPlace(1 / MathArrays.safeNorm(axis), axis);
                axes.add(Arrays.stream(axis).boxed().toList());
                outcome.append(random.nextDouble(-1, 1) < (qubit == 0 ? -axis[2] : axis[1]) ? '0' : '1');
            }
            lines.add(Json.compact(Json.object("axes", axes, "outcomes", List.of(outcome.toString()))));
        }
        return Files.write(folder.resolve("axes.jsonl"), lines);
    }

    private Path followedBy(Path target, String gates) throws IOException {
        return Files.writeString(folder.resolve("prepared.qasm"), Files.readString(target) + gates);
    }

    private Path shadow(Path prepared, int size, int bases, int shots) {
        Path file = folder.resolve("shadow.jsonl");
        States.quietly(prepared)
                .blockSize(size)
                .bases(bases)
                .shots(shots)
                .seed(1)
                .writeShadow(file);
        return file;
    }

    private static List<Integer> qubits(JsonValue local) {
        return local.get("qubits").items().stream().map(JsonValue::integer).toList();
    }
}
