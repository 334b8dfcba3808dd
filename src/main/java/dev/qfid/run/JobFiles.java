package dev.qfid.run;

import dev.qfid.export.Manifest;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.Outcomes;
import dev.qfid.provider.Reply;
import dev.qfid.support.Bits;
import dev.qfid.support.Durable;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.TextInput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One job, whose state is which of its files exist.
 *
 * @param token marks the job at the provider, however often it is sent
 * @param circuits their indices in the manifest, in the order of the request
 */
record JobFiles(int number, Path folder, String token, List<Integer> circuits, OptionalDouble dollars) {
    private static final String REQUEST = "request.json";
    private static final String SENDING = "sending.json";
    private static final String OUTCOMES = "outcomes.json";

    enum State {
        UNSENT,
        IN_DOUBT,
        ACCEPTED,
        COLLECTED
    }

    /** The intent to send, which is on the disk before the request leaves, and later the job's id. */
    record Sending(String account, Instant first, int times, Optional<String> id) {
        Sending again() {
            return new Sending(account, first, times + 1, id);
        }

        Sending accepted(String found) {
            return new Sending(account, first, times, Optional.of(found));
        }
    }

    State state() {
        if (Files.exists(folder.resolve(OUTCOMES))) {
            return State.COLLECTED;
        }
        return sending()
                .map(sent -> sent.id().isPresent() ? State.ACCEPTED : State.IN_DOUBT)
                .orElse(State.UNSENT);
    }

    Batch batch(Manifest manifest) {
        if (Collections.max(circuits) >= manifest.entries().size()) {
            throw manifest.fields().error("has fewer circuits than job " + number + " names");
        }
        return new Batch(circuits.stream().map(manifest.entries()::get).toList(), manifest.seed());
    }

    JobFiles costing(OptionalDouble price) {
        return new JobFiles(number, folder, token, circuits, price);
    }

    void writeRequest(String body) {
        Durable.write(folder.resolve(REQUEST), body);
    }

    String request() {
        return TextInput.read(folder.resolve(REQUEST));
    }

    Optional<Sending> sending() {
        if (!Files.exists(folder.resolve(SENDING))) {
            return Optional.empty();
        }
        JsonValue json = Json.read(folder.resolve(SENDING));
        return Optional.of(new Sending(
                json.get("account").text(),
                Instant.ofEpochSecond(json.get("firstSent").whole().longValue()),
                json.get("times").integer(),
                json.get("id").optional(JsonValue::text)));
    }

    String id() {
        return sending().flatMap(Sending::id).orElseThrow();
    }

    /** Empty says that no request can have made a job. */
    void write(Optional<Sending> sending) {
        sending.ifPresentOrElse(
                sent -> Durable.writeJson(
                        folder.resolve(SENDING),
                        Json.object(
                                "account",
                                sent.account(),
                                "firstSent",
                                sent.first().getEpochSecond(),
                                "times",
                                sent.times(),
                                "id",
                                sent.id())),
                () -> Durable.delete(folder.resolve(SENDING)));
    }

    /** Those of an earlier try stay, as the provider may no longer have them. */
    void addReplies(Collection<Reply> replies) {
        Path file = folder.resolve("replies.jsonl");
        Stream<String> added = replies.stream()
                .map(reply -> Json.compact(
                        Json.object("call", reply.call(), "status", reply.status(), "body", reply.body())));
        Stream<String> earlier = Files.exists(file) ? TextInput.read(file).lines() : Stream.of();
        Durable.write(
                file,
                Stream.concat(earlier, added)
                        .distinct()
                        .map(line -> line + "\n")
                        .collect(Collectors.joining()));
    }

    void writeDeliveries(Batch batch, List<Delivery> deliveries) {
        List<Object> listed = new ArrayList<>();
        for (Delivery delivery : deliveries) {
            int bits = batch.circuits().get(listed.size()).bits();
            listed.add(
                    delivery.arrived()
                            ? Json.object(
                                    "outcomes",
                                    delivery.outcomes().stream()
                                            .map(outcome -> Bits.format(outcome, bits))
                                            .toList())
                            : Json.object("failure", delivery.failure(), "retryable", delivery.retryable()));
        }
        Durable.write(folder.resolve(OUTCOMES), Json.compact(listed) + "\n");
    }

    /** Empty until the job has been collected. */
    List<Delivery> deliveries(Manifest manifest) {
        if (!Files.exists(folder.resolve(OUTCOMES))) {
            return List.of();
        }
        Batch batch = batch(manifest);
        List<Delivery> deliveries = new ArrayList<>();
        for (JsonValue json : Outcomes.oneEach(Json.read(folder.resolve(OUTCOMES)), circuits.size())) {
            int bits = batch.circuits().get(deliveries.size()).bits();
            deliveries.add(
                    json.get("failure").isPresent()
                            ? Delivery.failed(
                                    json.get("failure").text(),
                                    json.get("retryable").isTrue())
                            : Delivery.of(json.get("outcomes").items().stream()
                                    .map(outcome -> Outcomes.ofString(outcome.text(), bits, outcome))
                                    .toList()));
        }
        return deliveries;
    }
}
