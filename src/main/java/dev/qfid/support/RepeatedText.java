package dev.qfid.support;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Text made of repeated pieces. Its size is known, and it streams, without ever being whole in memory. */
public final class RepeatedText {
    private static final int LONGEST_COPIED = 1 << 14;

    private final byte[] head;
    private final List<RepeatedText> pieces;
    private final long count;
    private final double bytes;

    private RepeatedText(String head, List<RepeatedText> pieces, long count) {
        this.head = head.getBytes(StandardCharsets.UTF_8);
        this.pieces = pieces;
        this.count = count;
        double once = this.head.length;
        for (RepeatedText piece : pieces) {
            once += piece.bytes;
        }
        bytes = once * (double) count;
    }

    public static RepeatedText of(String text) {
        return new RepeatedText(text, List.of(), 1);
    }

    public RepeatedText times(long repeats) {
        return new RepeatedText("", List.of(this), repeats);
    }

    public double bytes() {
        return bytes;
    }

    public void writeTo(OutputStream out) throws IOException {
        for (long round = 0; round < count && bytes > 0; round++) {
            out.write(head);
            for (RepeatedText piece : pieces) {
                piece.writeTo(out);
            }
        }
    }

    public void writeTo(Path file) {
        try (OutputStream out =
                new BufferedOutputStream(Files.newOutputStream(file), (int) Math.min(bytes + 1, 1 << 18))) {
            writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        try {
            writeTo(whole);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return whole.toString(StandardCharsets.UTF_8);
    }

    /** Joins pieces, copying the short ones together so that writing them is one call. */
    public static final class Builder {
        private final List<RepeatedText> pieces = new ArrayList<>();
        private final StringBuilder tail = new StringBuilder();

        /** Where to append plain text. */
        public StringBuilder text() {
            return tail;
        }

        public Builder add(RepeatedText piece) {
            if (piece.bytes <= LONGEST_COPIED) {
                tail.append(piece);
            } else {
                pieces.add(new RepeatedText(tail.toString(), List.of(piece), 1));
                tail.setLength(0);
            }
            return this;
        }

        public RepeatedText build() {
            List<RepeatedText> all = new ArrayList<>(pieces);
            all.add(of(tail.toString()));
            return all.size() == 1 ? all.get(0) : new RepeatedText("", all, 1);
        }
    }
}
