package dev.qfid.provider.ibm;

import dev.qfid.provider.CaBundle;
import dev.qfid.provider.Network;
import dev.qfid.provider.Settings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import dev.qfid.support.TextInput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An account's fields as Qiskit saves them, from wherever Qiskit would take them. */
final class SavedAccount {
    private static final List<String> CHANNELS = List.of("ibm_quantum_platform", "ibm_cloud");

    private SavedAccount() {}

    static Map<?, ?> chosen(Settings settings) {
        return settings.variable("QISKIT_IBM_TOKEN").isPresent()
                        && settings.option("ibm-account").isEmpty()
                ? Json.object(
                        "token", settings.variable("QISKIT_IBM_TOKEN").get(),
                        "instance", settings.variable("QISKIT_IBM_INSTANCE").orElse(null),
                        "url", settings.variable("QISKIT_IBM_URL").orElse(null))
                : inFile(settings);
    }

    /** Only a plain false turns verification off. Qiskit passes text on as the path of a bundle. */
    static Network.Preferences network(Map<?, ?> account) {
        Object proxies = Objects.requireNonNullElse(account.get("proxies"), Map.of());
        Object urls = proxies instanceof Map<?, ?> fields
                ? Objects.requireNonNullElse(fields.get("urls"), Map.of())
                : proxies;
        if (!(proxies instanceof Map<?, ?> named
                && named.keySet().stream().allMatch(List.of("urls", "username_ntlm", "password_ntlm")::contains)
                && urls instanceof Map<?, ?> addresses
                && addresses.values().stream().allMatch(String.class::isInstance))) {
            throw new InvalidInputException(
                    "the saved account's proxies must be like {\"urls\": {\"https\": \"http://HOST:PORT\"}}");
        }
        Map<String, String> byScheme = new HashMap<>();
        addresses.forEach((scheme, address) -> byScheme.put(String.valueOf(scheme), String.valueOf(address)));
        return new Network.Preferences(
                byScheme,
                account.get("verify") instanceof String path
                        ? Optional.of(new CaBundle("the saved account's verify", path))
                        : Optional.empty(),
                !Objects.equals(account.get("verify"), false));
    }

    /** No message here quotes the file, which is full of secrets. */
    private static Map<?, ?> inFile(Settings settings) {
        Path file = settings.home().resolve(".qiskit").resolve("qiskit-ibm.json");
        String missing = "found no IBM credentials; set QISKIT_IBM_TOKEN, or save an account in " + file
                + " with QiskitRuntimeService.save_account";
        if (!Files.exists(file)) {
            throw new InvalidInputException(missing);
        }
        Map<String, Map<?, ?>> accounts = new LinkedHashMap<>();
        String text = TextInput.read(file);
        try {
            JsonValue all = Json.parse(text, "");
            for (String name : all.names()) {
                if (all.get(name).value() instanceof Map<?, ?> account
                        && CHANNELS.contains(String.valueOf(account.get("channel")))) {
                    accounts.put(name, account);
                }
            }
        } catch (InvalidInputException e) {
            Matcher place = Pattern.compile("not valid JSON( at (line \\d+, )?column \\d+)")
                    .matcher(String.valueOf(e.getMessage()));
            throw new InvalidInputException(
                    file + ": is not a JSON object of accounts" + (place.find() ? place.group(1) : ""));
        }
        Optional<String> named = settings.option("ibm-account");
        if (named.isPresent()) {
            return Optional.ofNullable(accounts.get(named.get()))
                    .orElseThrow(() -> new InvalidInputException(
                            file + ": has no account " + Text.quoted(named.get()) + ", only " + accounts.keySet()));
        }
        String channel = settings.variable("QISKIT_IBM_CHANNEL").orElse(CHANNELS.get(0));
        return Stream.of(
                        accounts.values().stream()
                                .filter(account -> Objects.equals(account.get("is_default_account"), true)),
                        Stream.<Map<?, ?>>ofNullable(accounts.get("default-" + channel.replace('_', '-'))),
                        // Qiskit takes the last of the channel's.
                        accounts.values().stream()
                                .filter(account -> channel.equals(account.get("channel")))
                                .reduce((first, last) -> last)
                                .stream(),
                        CHANNELS.stream()
                                .<Map<?, ?>>flatMap(
                                        any -> Stream.ofNullable(accounts.get("default-" + any.replace('_', '-')))))
                .<Map<?, ?>>flatMap(candidates -> candidates)
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(missing));
    }
}
