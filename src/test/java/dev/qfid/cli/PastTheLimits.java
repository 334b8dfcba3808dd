package dev.qfid.cli;

import static dev.qfid.cli.VersionOneTest.STORED;
import static dev.qfid.cli.VersionOneTest.TARGET;

import dev.qfid.provider.Http;
import dev.qfid.provider.Network;
import dev.qfid.provider.Secrets;
import dev.qfid.provider.Settings;
import dev.qfid.provider.UnansweredException;
import dev.qfid.support.Json;
import dev.qfid.support.RunFailedException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Collections;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okio.Buffer;

/** The small Java process of {@link LimitsTest}. It prints a line for each input: a name, the exit status and the message. */
record PastTheLimits(Path folder) {
    private static final String HEADER = "{\"format\":\"qfid-shadow\",\"version\":1,\"qubits\":3}\n";
    private static final int EXPANDED_MEBIBYTES = 34;

    public static void main(String[] args) throws IOException {
        PastTheLimits inputs = new PastTheLimits(Path.of(args[0]));
        inputs.shadowsAndProfiles();
        inputs.results();
        replies();
    }

    private void shadowsAndProfiles() throws IOException {
        String estimate = "estimate % --method exact --shadow %";
        show("line", Cli.run(estimate, TARGET, padded(HEADER, 1L << 30)));
        show("qubits", Cli.run(estimate, TARGET, file(HEADER.replace("3", "1001"))));
        show("nesting", Cli.run(estimate, TARGET, file(HEADER + "[".repeat(100_000))));
        show("number", Cli.run(estimate, TARGET, file(HEADER + "{\"calibration\":" + "1".repeat(1_000_000) + "}")));
        show("profile", Cli.run("devices %", padded("{   ", 65 << 20)));
        show("vendor", Cli.run("devices import % -o %", padded("{   ", 65 << 20), folder.resolve("out")));
        String profile = Files.readString(STORED.resolve("device.json")).replaceFirst("(?s)\"qubits\": 4.*", "");
        show("labels", Cli.run("devices %", file(profile + "\"qubits\": 2000000000, \"couplings\": []}")));
        show("pairs", Cli.run("devices %", file(profile + "\"qubits\": 2000, \"couplings\": \"all\"}")));
    }

    private void results() throws IOException {
        Cli.run("compile shadow % -N 11 --seed 1 -o %", TARGET, folder.resolve("bob"));
        ingest("results", padded("[   ", 1L << 30));
        ingest("heap", padded("[   ", 200 << 20));
        ingest("count", forEachCircuit("{\"000\": 1000000000000}"));
        ingest("counts", forEachCircuit("{\"000\": 9000000, \"001\": 9000000}"));
        ingest("total", forEachCircuit("{\"000\": 10000000}"));
        ingest("name", forEachCircuit("{\"" + "0".repeat(60_000) + "\": 1}"));
        ingest("csv", file("circuit,outcome,count\nbob-0000,000,1000000000000\n"));
        ingest("cell", file("circuit,outcome\nbob-0000,0x" + "f".repeat(1_000_000) + "\n"));
        ingest("shares", forEachCircuit("""
                {"measuredQubits": [0, 1, 2], "measurementProbabilities": {"000": 1}, "taskMetadata": {"shots": 1000000000000}}"""));
        ByteArrayOutputStream zlib = new ByteArrayOutputStream();
        expanded(new DeflaterOutputStream(zlib));
        ingest("zlib", bitArray(zlib));
        zlib.reset();
        try (OutputStream npy = new DeflaterOutputStream(zlib)) {
            String header = "{'descr': '|u1', 'fortran_order': False, 'shape': (1000000000000, 1), }";
            npy.write(
                    ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(StandardCharsets.ISO_8859_1));
        }
        ingest("npy", bitArray(zlib));
    }

    private static void replies() throws IOException {
        ByteArrayOutputStream gzip = new ByteArrayOutputStream();
        expanded(new GZIPOutputStream(gzip));
        try (MockWebServer server = new MockWebServer()) {
            server.start(InetAddress.getLoopbackAddress(), 0);
            MockResponse reply = new MockResponse.Builder()
                    .addHeader("Content-Encoding", "gzip")
                    .body(new Buffer().write(gzip.toByteArray()))
                    .build();
            server.enqueue(reply);
            server.enqueue(reply);
            Http http = new Http(
                    new Network(new Settings(Map.of(), Map.of()), new Secrets(), Network.Preferences.NONE),
                    (request, body) -> request,
                    0);
            try {
                http.get(Http.under(server.url("/"), "results"));
            } catch (RunFailedException e) {
                System.out.println("reply " + server.getRequestCount() + " " + e.getMessage());
            }
            try {
                http.create(Http.under(server.url("/"), "jobs"), "{}", "id");
            } catch (UnansweredException e) {
                System.out.println("creation " + server.getRequestCount() + " " + e.getMessage());
            }
        }
    }

    private static void expanded(OutputStream compressing) throws IOException {
        try (compressing) {
            for (int i = 0; i < EXPANDED_MEBIBYTES; i++) {
                compressing.write(new byte[1 << 20]);
            }
        }
    }

    private Path bitArray(ByteArrayOutputStream zlib) throws IOException {
        Object array = wrapped(
                "num_bits", 3, "array", Map.of("__value__", Base64.getEncoder().encodeToString(zlib.toByteArray())));
        Object result = wrapped("data", wrapped("fields", Map.of("c", array)));
        return file(Json.compact(wrapped("pub_results", Collections.nCopies(11, result))));
    }

    private static Object wrapped(Object... namesAndValues) {
        return Map.of("__value__", Json.object(namesAndValues));
    }

    private Path forEachCircuit(String json) throws IOException {
        return file(Collections.nCopies(11, json).toString());
    }

    private void ingest(String name, Path results) {
        show(name, Cli.run("ingest % % --bit-order left", folder.resolve("bob"), results));
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("input"), text);
    }

    /** The padding is a hole, which takes no room on the disk. */
    private Path padded(String start, long length) throws IOException {
        Path file = file(start);
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            bytes.setLength(length);
        }
        return file;
    }

    private static void show(String name, Cli run) {
        System.out.println(name + " " + run.status() + " " + run.err().replace('\n', ' '));
    }
}
