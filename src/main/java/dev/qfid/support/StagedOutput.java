package dev.qfid.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A file or folder that appears whole or not at all. It is written under a hidden name beside its destination and
 * moved there by a commit; closing without one removes it. Unless it may overwrite, it is refused both at the start
 * and at the commit if anything is in its way.
 */
public final class StagedOutput implements AutoCloseable {
    private final Path destination;
    private final Path staging;
    private final boolean overwrite;
    private final Thread cleanUpOnExit = new Thread(this::discard);

    private StagedOutput(Path destination, boolean overwrite) throws IOException {
        this.overwrite = overwrite;
        this.destination = Files.exists(destination)
                ? destination.toRealPath()
                : destination.toAbsolutePath().normalize();
        Path parent = this.destination.getParent();
        if (parent == null) {
            throw new InvalidInputException(destination + ": cannot be written");
        }
        Files.createDirectories(parent);
        // Not a temporary directory: this one may become the destination, and must have ordinary permissions.
        String name = ".qfid-" + Long.toHexString(new SplittableRandom().nextLong());
        staging =
                Files.createDirectory((Files.isDirectory(this.destination) ? this.destination : parent).resolve(name));
        Runtime.getRuntime().addShutdownHook(cleanUpOnExit);
    }

    /** Stages one file, which is to be written at {@link #file}. */
    public static StagedOutput ofFile(Path file, boolean overwrite) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new InvalidInputException(file + ": is not a plain file; name a file to write");
        }
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !overwrite) {
            throw new InvalidInputException(file + ": already exists; choose another name or pass --force");
        }
        return stage(file, overwrite);
    }

    public static void write(Path file, boolean overwrite, String text) {
        try (StagedOutput output = ofFile(file, overwrite)) {
            Files.writeString(output.file(), text);
            output.commitFile();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Stages the files of a folder, which are to be written inside {@link #folder}. */
    public static StagedOutput ofFolder(Path folder, boolean overwrite) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InvalidInputException(folder + ": is a file; name a folder to write");
        }
        String[] present = folder.toFile().list();
        if (present != null && present.length > 0 && !overwrite) {
            throw new InvalidInputException(folder + ": is not empty; choose another folder or pass --force");
        }
        return stage(folder, overwrite);
    }

    private static StagedOutput stage(Path destination, boolean overwrite) {
        try {
            return new StagedOutput(destination, overwrite);
        } catch (IOException e) {
            throw new InvalidInputException(destination + ": cannot be written: " + e, e);
        }
    }

    public Path file() {
        return staging.resolve(destination.getFileName());
    }

    public Path folder() {
        return staging;
    }

    public void commitFile() throws IOException {
        Durable.sync(file());
        place(file(), destination);
    }

    /** Moves the staged files in, with {@code index} last: a folder that has its index has all that it lists. */
    public void commitFolder(String index) throws IOException {
        if (!Files.exists(destination)) {
            Files.move(staging, destination, StandardCopyOption.ATOMIC_MOVE);
            return;
        }
        if (overwrite) {
            Files.deleteIfExists(destination.resolve(index));
        } else if (!Files.isDirectory(destination)
                || !Durable.list(destination).stream().allMatch(staging::equals)) {
            throw appeared(destination);
        }
        for (Path staged : stagedFiles()) {
            if (!staged.endsWith(index)) {
                place(staged, destination.resolve(staged.getFileName()));
            }
        }
        place(staging.resolve(index), destination.resolve(index));
    }

    private void place(Path staged, Path target) throws IOException {
        if (overwrite) {
            Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
            return;
        }
        try {
            // A link fails if the name is taken, where a rename would replace what has it.
            Files.createLink(target, staged);
        } catch (IOException | UnsupportedOperationException takenOrNoLinksHere) {
            if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
                throw appeared(target);
            }
            Files.move(staged, target);
        }
    }

    private static InvalidInputException appeared(Path path) {
        return new InvalidInputException(
                path
                        + ": something else wrote here while qfid was at work, and it is left alone; choose another name or pass --force");
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(cleanUpOnExit);
        } catch (IllegalStateException exiting) {
            // The hook is running already, and does the same.
        }
    }

    private List<Path> stagedFiles() throws IOException {
        try (Stream<Path> files = Files.list(staging)) {
            return files.toList();
        }
    }

    private synchronized void discard() {
        try {
            // Renamed first, so that threads which are still writing can add nothing.
            Path doomed = Files.move(staging, staging.resolveSibling(staging.getFileName() + "-discarded"));
            try (Stream<Path> files = Files.list(doomed)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(doomed);
        } catch (IOException e) {
            // Gone already, or out of reach: a hidden folder left behind must not mask the run's own outcome.
        }
    }
}
