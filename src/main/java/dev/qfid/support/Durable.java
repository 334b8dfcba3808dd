package dev.qfid.support;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Files that are whole or absent after a crash, a full disk or a power cut. For a folder that has one writer. */
public final class Durable {
    private Durable() {}

    public static void write(Path file, String text) {
        replace(file, draft -> Files.writeString(draft, text));
    }

    /** {@code lines} passes each line, without its ending, to what it is given. */
    public static void writeLines(Path file, Consumer<Consumer<String>> lines) {
        replace(file, draft -> {
            try (Writer out = Files.newBufferedWriter(draft)) {
                lines.accept(lineWriter(out));
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        });
    }

    public static Consumer<String> lineWriter(Writer out) {
        return line -> {
            try {
                out.append(line).append('\n');
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    /** A new folder among the system's temporary files, which the caller must {@link #delete}. */
    public static Path scratchFolder(String prefix) {
        try {
            return Files.createTempDirectory(prefix);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void writeJson(Path file, Object value) {
        write(file, Json.indented(value) + "\n");
    }

    public static void copy(Path source, Path file) {
        // Through a stream, as a copy of a read-only file could not be synced.
        replace(file, draft -> {
            try (OutputStream out = Files.newOutputStream(draft)) {
                Files.copy(source, out);
            }
        });
    }

    /** Returns once a file that was written some other way is on the disk. */
    public static void sync(Path file) {
        try {
            force(file);
            syncFolder(folderOf(file));
        } catch (IOException e) {
            throw failed(file, e);
        }
    }

    /** Removes a file, or a folder with all that is in it. Links are not followed. */
    public static void delete(Path path) {
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        try (Stream<Path> tree = Files.walk(path)) {
            for (Path file : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw failed(path, e);
        }
    }

    /** What a folder holds, in order of name, or nothing if there is no such folder. */
    public static List<Path> list(Path folder) {
        String[] names = folder.toFile().list();
        return names == null
                ? List.of()
                : Arrays.stream(names).sorted().map(folder::resolve).toList();
    }

    private interface Writing {
        void to(Path draft) throws IOException;
    }

    private static void replace(Path file, Writing writing) {
        Path draft = file.resolveSibling("." + file.getFileName() + ".part");
        try {
            createFolder(folderOf(file));
            writing.to(draft);
            force(draft);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            syncFolder(folderOf(file));
        } catch (IOException e) {
            throw failed(file, e);
        } finally {
            draft.toFile().delete();
        }
    }

    private static void createFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createFolder(folderOf(folder));
            Files.createDirectory(folder);
            syncFolder(folderOf(folder));
        }
    }

    private static void force(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
    }

    private static void syncFolder(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException e) {
            // Windows and some network file systems cannot sync a folder.
        }
    }

    private static Path folderOf(Path file) {
        return Objects.requireNonNull(file.toAbsolutePath().getParent());
    }

    private static UncheckedIOException failed(Path file, IOException cause) {
        return new UncheckedIOException(file + ": " + cause.getMessage(), cause);
    }
}
