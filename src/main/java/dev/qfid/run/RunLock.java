package dev.qfid.run;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RunFailedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One process's hold on a run folder. The system lets go of it if the process dies. */
public final class RunLock implements AutoCloseable {
    static final String FILE = "lock";
    // Closing any channel to a file drops this process's lock on it, so a second one must not be opened.
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private RunLock(Path folder, Path file) throws IOException {
        this.file = file;
        channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw inUse(folder);
        }
    }

    static RunLock on(Path folder) {
        try {
            Path file = Files.createDirectories(folder).toRealPath().resolve(FILE);
            if (!HELD.add(file)) {
                throw inUse(folder);
            }
            try {
                return new RunLock(folder, file);
            } catch (IOException | RuntimeException e) {
                HELD.remove(file);
                throw e;
            }
        } catch (IOException e) {
            throw new InvalidInputException(folder + ": cannot be written and locked: " + e, e);
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD.remove(file);
        }
    }

    private static RunFailedException inUse(Path folder) {
        return new RunFailedException(
                folder + ": another process is working on this run; it is safe to stop that one with Ctrl-C");
    }
}
