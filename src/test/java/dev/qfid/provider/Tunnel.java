package dev.qfid.provider;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A proxy on loopback, by HTTP or SOCKS 5, which leads to one port on loopback whatever host it is asked for. */
public final class Tunnel implements AutoCloseable {
    /** Each HTTP request's head, or each SOCKS request's host. */
    public final List<String> asked = new CopyOnWriteArrayList<>();

    /** An HTTP status, perhaps with headers. */
    public volatile String answer = "200 OK";

    private final ServerSocket listening = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final int port;

    public Tunnel(int port) throws IOException {
        this.port = port;
        background(() -> {
            while (true) {
                Socket client = listening.accept();
                background(() -> serve(client));
            }
        });
    }

    public String address() {
        return "127.0.0.1:" + listening.getLocalPort();
    }

    private void serve(Socket client) throws IOException {
        try (client) {
            int first = client.getInputStream().read();
            if (first == 5 ? greetSocks(client) : greetHttp(client, first)) {
                try (Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
                    background(() -> server.getInputStream().transferTo(client.getOutputStream()));
                    client.getInputStream().transferTo(server.getOutputStream());
                }
            }
        }
    }

    private boolean greetHttp(Socket client, int first) throws IOException {
        InputStream in = client.getInputStream();
        StringBuilder head = new StringBuilder().append((char) first);
        for (int next = 0; next >= 0 && head.indexOf("\r\n\r\n") < 0; ) {
            next = in.read();
            head.append((char) next);
        }
        asked.add(head.toString());
        client.getOutputStream()
                .write(("HTTP/1.1 " + answer + "\r\nContent-Length: 0\r\n\r\n").getBytes(StandardCharsets.UTF_8));
        return answer.startsWith("200");
    }

    private boolean greetSocks(Socket client) throws IOException {
        DataInputStream in = new DataInputStream(client.getInputStream());
        in.skipNBytes(in.read());
        client.getOutputStream().write(new byte[] {5, 0});
        in.skipNBytes(4);
        asked.add(new String(in.readNBytes(in.read()), StandardCharsets.UTF_8) + ":" + in.readUnsignedShort());
        client.getOutputStream().write(new byte[] {5, 0, 0, 1, 0, 0, 0, 0, 0, 0});
        return true;
    }

    private interface Talk {
        void run() throws IOException;
    }

    private static void background(Talk talk) {
        Thread thread = new Thread(() -> {
            try {
                talk.run();
            } catch (IOException closed) {
                // Either side hanging up ends the talk.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listening.close();
    }
}
