package dev.qfid.support;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The one place where users' files become text. A byte-order mark, or the zero bytes of unmarked UTF-16, decide the
 * encoding; otherwise it is UTF-8. Bytes of other code pages become U+FFFD, which is harmless in a comment and which
 * every reader refuses where it would carry meaning.
 */
public final class TextInput {
    /** The most characters of a file that is read whole. */
    public static final int LONGEST_FILE = 256 << 20;

    private TextInput() {}

    public static BufferedReader open(Path file) {
        if (Files.isDirectory(file)) {
            throw new InvalidInputException(file + ": is a folder, not a file");
        }
        try {
            InputStream bytes = new FileInputStream(file.toFile());
            BufferedInputStream buffered = new BufferedInputStream(bytes);
            buffered.mark(4);
            Charset charset = encodingOf(buffered.readNBytes(4));
            buffered.reset();
            BufferedReader text = new BufferedReader(new InputStreamReader(buffered, charset), 1 << 16);
            text.mark(1);
            if (text.read() != '\uFEFF') {
                text.reset();
            }
            return text;
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    public static String read(Path file) {
        try (BufferedReader reader = open(file)) {
            if (file.toFile().length() > LONGEST_FILE) {
                throw tooLong(file);
            }
            StringBuilder text = new StringBuilder();
            char[] buffer = new char[1 << 16];
            for (int got = reader.read(buffer); got >= 0; got = reader.read(buffer)) {
                if (text.append(buffer, 0, got).length() > LONGEST_FILE) {
                    throw tooLong(file);
                }
            }
            return text.toString();
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** The next line without its ending, or null after the last. */
    public static @Nullable String line(BufferedReader reader, Path file) {
        try {
            return reader.readLine();
        } catch (IOException e) {
            throw unreadable(file, e);
        } catch (OutOfMemoryError e) {
            throw new InvalidInputException(file + ": has a line too long to read", e);
        }
    }

    /** Gives each line that is not blank to {@code sink} with its place, and returns how many there were. */
    public static int forEachLine(Path file, BiConsumer<String, String> sink) {
        try (BufferedReader reader = open(file)) {
            int count = 0;
            int number = 0;
            for (String text = line(reader, file); text != null; text = line(reader, file)) {
                number++;
                if (!text.isBlank()) {
                    sink.accept(text, file + ":" + number);
                    count++;
                }
            }
            return count;
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    public static InvalidInputException unreadable(Path file, IOException cause) {
        String reason = Files.exists(file) ? "cannot be read: " + cause.getMessage() : "no such file";
        return new InvalidInputException(file + ": " + reason, cause);
    }

    private static InvalidInputException tooLong(Path file) {
        return new InvalidInputException(file + ": is larger than the limit of " + Text.size(LONGEST_FILE));
    }

    private static Charset encodingOf(byte[] start) {
        if (start.length < 2) {
            return StandardCharsets.UTF_8;
        }
        boolean wide = start.length == 4;
        if (wide && start[0] == 0 && start[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (wide && start[2] == 0 && start[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (start[0] == 0 || (start[0] == (byte) 0xFE && start[1] == (byte) 0xFF)) {
            return StandardCharsets.UTF_16BE;
        }
        if (start[1] == 0 || (start[0] == (byte) 0xFF && start[1] == (byte) 0xFE)) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
