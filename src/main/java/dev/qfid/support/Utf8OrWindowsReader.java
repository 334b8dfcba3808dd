package dev.qfid.support;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;

/** Decodes UTF-8, and takes each byte that is no part of it for Windows-1252. It never looks ahead, so it suits a pipe. */
final class Utf8OrWindowsReader extends Reader {
    private static final int BUFFER = 1 << 13;

    private final InputStream in;
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    // No byte gives more than one character, so this cannot overflow.
    private final CharBuffer decoded = CharBuffer.allocate(BUFFER).flip();
    private boolean ended;

    Utf8OrWindowsReader(InputStream in) {
        this.in = in;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!decoded.hasRemaining()) {
            if (ended) {
                return -1;
            }
            decodeMore();
        }
        int count = Math.min(length, decoded.remaining());
        decoded.get(into, offset, count);
        return count;
    }

    private void decodeMore() throws IOException {
        bytes.compact();
        byte[] more = new byte[bytes.remaining()];
        int got = in.read(more);
        ended = got < 0;
        bytes.put(more, 0, Math.max(got, 0)).flip();
        decoded.clear();
        while (utf8.decode(bytes, decoded, ended).isError()) {
            decoded.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
        }
        decoded.flip();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
