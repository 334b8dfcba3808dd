package dev.qfid.provider;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okhttp3.Protocol;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;

/** A scripted server on loopback, with a certificate from an authority that was made up for it. */
public final class TlsServer implements AutoCloseable {
    public final MockWebServer web = new MockWebServer();

    private final HeldCertificate authority =
            new HeldCertificate.Builder().certificateAuthority(0).build();

    public TlsServer(String... names) throws IOException {
        HeldCertificate.Builder own = new HeldCertificate.Builder().signedBy(authority);
        List.of(names).forEach(own::addSubjectAlternativeName);
        web.useHttps(new HandshakeCertificates.Builder()
                .heldCertificate(own.build())
                .build()
                .sslSocketFactory());
        web.setProtocols(List.of(Protocol.HTTP_1_1));
        web.start(InetAddress.getLoopbackAddress(), 0);
    }

    /** As in real bundles, another authority and some comments come first. */
    public Path bundle(Path file) throws IOException {
        String other =
                new HeldCertificate.Builder().certificateAuthority(0).build().certificatePem();
        return Files.writeString(
                file,
                "# Issuer: Société\n" + other + "\nLab\n===\n"
                        + authority.certificatePem().replace("\n", "\r\n"));
    }

    public void answer(String... bodies) {
        List.of(bodies)
                .forEach(body ->
                        web.enqueue(new MockResponse.Builder().body(body).build()));
    }

    @Override
    public void close() {
        web.close();
    }
}
