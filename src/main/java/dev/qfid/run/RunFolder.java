package dev.qfid.run;

import dev.qfid.api.Quote;
import dev.qfid.api.RunStatus;
import dev.qfid.support.Durable;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.RunFailedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The files of one run. Each is written whole or not at all, so they can be read while another process holds the lock. */
public record RunFolder(Path path) {
    private static final String RECORD = "run.json";
    private static final String FORMAT = "qfid-run";
    private static final int VERSION = 1;
    private static final List<String> PARTIES = List.of("bob", "alice");
    private static final String LOCK = "lock";
    // Closing any channel to a file drops this process's lock on it, so a second one must not be opened.
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    /** Lets go of the folder. The system does so too if the process dies. */
    public interface Lock extends AutoCloseable {
        @Override
        void close();
    }

    public static RunFolder existing(Path path) {
        RunFolder folder = new RunFolder(path);
        if (!Files.exists(path.resolve(RECORD))) {
            throw new InvalidInputException(path + ": has no " + RECORD + ", so it holds no run");
        }
        folder.record();
        return folder;
    }

    /** Refuses a folder that holds anything of value. A run that got no further than a quote may be replaced. */
    public void requireFree() {
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new InvalidInputException(path + ": is a file; name a folder for the run");
        }
        if (Files.exists(shadow())
                || Files.exists(result())
                || parties().stream().anyMatch(PartyFolder::isPlanned)) {
            throw new InvalidInputException(
                    path + ": already holds a run; see 'qfid status' and 'qfid resume', or choose another folder");
        }
        if (!Durable.list(path).isEmpty()
                && !(Files.exists(path.resolve(LOCK))
                        && Durable.list(path).stream().allMatch(RunFolder::isOurs))) {
            throw new InvalidInputException(path + ": is not empty; choose another folder");
        }
        parties().forEach(PartyFolder::requireOnlyOurs);
    }

    private static boolean isOurs(Path file) {
        return file.getFileName()
                .toString()
                .matches("lock|inputs|bob|alice|run\\.json|\\.run\\.json\\.part|\\.qfid-.*");
    }

    /** Takes a free folder, and empties it. */
    public Lock claim() {
        requireFree();
        Lock lock = lock();
        try {
            requireFree();
            Durable.delete(path.resolve(RECORD));
            Durable.list(path).stream().filter(file -> !file.endsWith(LOCK)).forEach(Durable::delete);
            return lock;
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    public Lock lock() {
        try {
            Path file = Files.createDirectories(path).toRealPath().resolve(LOCK);
            if (!HELD.add(file)) {
                throw inUse();
            }
            try {
                return locked(file);
            } catch (IOException | RuntimeException e) {
                HELD.remove(file);
                throw e;
            }
        } catch (IOException e) {
            throw new InvalidInputException(path + ": cannot be written and locked: " + e, e);
        }
    }

    private Lock locked(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw inUse();
        }
        return () -> {
            try {
                channel.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            } finally {
                HELD.remove(file);
            }
        };
    }

    private RunFailedException inUse() {
        return new RunFailedException(
                path + ": another process is working on this run; it is safe to stop that one with Ctrl-C");
    }

    /** Written after the inputs, so a folder that has its record has all that the record names. */
    public void writeRecord(Map<String, @Nullable Object> fields) {
        Map<String, @Nullable Object> record = Json.object("format", FORMAT, "version", VERSION);
        record.putAll(fields);
        Durable.writeJson(path.resolve(RECORD), record);
    }

    public JsonValue record() {
        JsonValue record = Json.read(path.resolve(RECORD));
        record.requireFormat(FORMAT, VERSION);
        return record;
    }

    public Path input(String name) {
        return path.resolve("inputs").resolve(name);
    }

    public Path shadow() {
        return path.resolve("shadow.jsonl");
    }

    public Path paulis() {
        return path.resolve("paulis.jsonl");
    }

    public Path result() {
        return path.resolve("result.json");
    }

    public PartyFolder party(String party) {
        return new PartyFolder(party, path.resolve(party));
    }

    public List<PartyFolder> parties() {
        return PARTIES.stream().map(this::party).toList();
    }

    /** The last party that has got as far as a provider. */
    public PartyFolder current() {
        return party(party("alice").isPlanned() ? "alice" : "bob");
    }

    /** As it is on record. */
    public RunStatus status(List<Quote> quotes) {
        return status(quotes, (party, id) -> Optional.empty());
    }

    /** {@code live} gives a provider's word for the state of one of a party's jobs. */
    public RunStatus status(List<Quote> quotes, BiFunction<PartyFolder, String, Optional<String>> live) {
        Optional<JsonValue> result = Optional.of(result()).filter(Files::exists).map(Json::read);
        return new RunStatus(
                path,
                result.isPresent() ? RunStatus.State.FINISHED : current().state(),
                parties().stream()
                        .flatMap(party -> party.describe(id -> live.apply(party, id)).stream())
                        .toList(),
                quotes,
                result.filter(json -> !json.get("file").isPresent()).map(ResultJson::estimate),
                result.filter(json -> json.get("file").isPresent()).map(ResultJson::shadow));
    }

    /** The estimated cost of every job that has been agreed to, less those that were cancelled before they were sent. */
    double committedDollars() {
        return parties().stream()
                .flatMap(party -> party.jobs().stream()
                        .filter(job -> !party.isCancelled() || job.state() != JobFiles.State.UNSENT))
                .mapToDouble(job -> job.dollars().orElse(0))
                .sum();
    }
}
