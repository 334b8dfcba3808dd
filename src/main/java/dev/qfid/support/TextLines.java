package dev.qfid.support;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's lines that are not blank, one at a time. They end in LF, CRLF or CR, and one that is too long is refused. */
public final class TextLines implements AutoCloseable {
    private static final SizeLimit LONGEST_LINE = new SizeLimit(256 << 20);

    /** {@code number} counts from 1, and takes in the blank lines. */
    public record Line(String text, Path file, long number) {
        public String place() {
            return file + ":" + number;
        }
    }

    private final Path file;
    private final Reader reader;
    private final char[] buffer = new char[1 << 13];
    private int at;
    private int filled;
    private long number;
    private boolean afterReturn;

    public TextLines(Path file) {
        this.file = file;
        reader = TextInput.open(file);
    }

    /** Null after the last. */
    public @Nullable Line next() {
        try {
            while (hasMore()) {
                if (afterReturn && buffer[at] == '\n') {
                    afterReturn = false;
                    at++;
                    continue;
                }
                number++;
                String text = restOfLine();
                if (!text.isBlank()) {
                    return new Line(text, file, number);
                }
            }
            return null;
        } catch (IOException e) {
            throw TextInput.unreadable(file, e);
        }
    }

    private String restOfLine() throws IOException {
        List<String> pieces = new ArrayList<>();
        long length = 0;
        while (hasMore()) {
            int end = at;
            while (end < filled && buffer[end] != '\n' && buffer[end] != '\r') {
                end++;
            }
            pieces.add(new String(buffer, at, end - at));
            length += end - at;
            at = end;
            if (length > LONGEST_LINE.allowed()) {
                throw new InvalidInputException(file + ":" + number + ": the line " + LONGEST_LINE.complaint(length));
            }
            if (at < filled) {
                afterReturn = buffer[at++] == '\r';
                break;
            }
        }
        return pieces.size() == 1 ? pieces.get(0) : String.join("", pieces);
    }

    private boolean hasMore() throws IOException {
        if (at == filled) {
            at = 0;
            filled = Math.max(0, reader.read(buffer));
        }
        return at < filled;
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw TextInput.unreadable(file, e);
        }
    }
}
