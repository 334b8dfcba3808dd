package dev.qfid.support;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.function.BiConsumer;

/**
 * The one place where users' files become text. A byte-order mark, or the zero bytes of unmarked UTF-16, decide the
 * encoding; otherwise it is UTF-8, with Windows-1252 for bytes that are not. Only names and comments can have such
 * letters, so another code page changes no figure.
 */
public final class TextInput {
    /** The most bytes of a file that is read whole, unless its kind has a limit of its own. */
    public static final int LONGEST_FILE = 256 << 20;

    private TextInput() {}

    static Reader open(Path file) {
        if (Files.isDirectory(file)) {
            throw new InvalidInputException(file + ": is a folder, not a file");
        }
        try {
            BufferedInputStream bytes = new BufferedInputStream(new FileInputStream(file.toFile()));
            bytes.mark(4);
            Charset charset = encodingOf(bytes.readNBytes(4));
            bytes.reset();
            BufferedReader text = new BufferedReader(
                    charset.equals(StandardCharsets.UTF_8)
                            ? new Utf8OrWindowsReader(bytes)
                            : new InputStreamReader(bytes, charset));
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
        return read(file, LONGEST_FILE);
    }

    public static String read(Path file, long mostBytes) {
        SizeLimit limit = new SizeLimit(mostBytes);
        try (Reader reader = open(file)) {
            requireWithin(limit, file.toFile().length(), file);
            // A pipe has no length, so the text is counted as well.
            StringJoiner text = new StringJoiner("");
            char[] buffer = new char[1 << 13];
            for (int got = reader.read(buffer); got >= 0; got = reader.read(buffer)) {
                requireWithin(limit, text.add(new String(buffer, 0, got)).length(), file);
            }
            return text.toString();
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Gives each line that is not blank to {@code sink} with its place, and returns how many there were. */
    public static int forEachLine(Path file, BiConsumer<String, String> sink) {
        try (TextLines lines = new TextLines(file)) {
            int count = 0;
            for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
                sink.accept(line.text(), line.place());
                count++;
            }
            return count;
        }
    }

    static InvalidInputException unreadable(Path file, IOException cause) {
        String reason = Files.exists(file) ? "cannot be read: " + cause.getMessage() : "no such file";
        return new InvalidInputException(file + ": " + reason, cause);
    }

    private static void requireWithin(SizeLimit limit, long size, Path file) {
        if (size > limit.allowed()) {
            throw new InvalidInputException(file + ": " + limit.complaint(size));
        }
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
