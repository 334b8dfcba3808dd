package dev.qfid.provider;

import dev.qfid.support.InvalidInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.tls.Certificates;

/** A PEM file, or a folder of them, with the authorities that a lab's network needs. {@code source} is where it was named. */
public record CaBundle(String source, String path) {
    private static final Pattern PEM = Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*+-----END CERTIFICATE-----");
    private static final long LONGEST_FILE = 16 << 20;

    /** The one in the first of these variables that is set. */
    public static Optional<CaBundle> in(Settings settings, String... variables) {
        return Stream.of(variables)
                .flatMap(name -> settings.variable(name).map(path -> new CaBundle(name, path)).stream())
                .findFirst();
    }

    List<X509Certificate> certificates(Settings settings) {
        List<X509Certificate> found = new ArrayList<>();
        try {
            for (Path file : files(settings.file(path))) {
                if (Files.size(file) > LONGEST_FILE) {
                    throw refusal("is too long for a bundle of certificates");
                }
                Matcher blocks = PEM.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
                while (blocks.find()) {
                    found.add(decoded(blocks.group(), found.size() + 1));
                }
            }
        } catch (IOException e) {
            throw refusal("cannot be read");
        }
        if (found.isEmpty()) {
            throw refusal("holds no certificate in PEM form; 'openssl x509 -inform der' converts a binary one");
        }
        return found;
    }

    private List<Path> files(Path place) throws IOException {
        if (Files.isRegularFile(place)) {
            return List.of(place);
        }
        if (!Files.isDirectory(place)) {
            throw refusal("is no file or folder");
        }
        try (Stream<Path> inside = Files.list(place)) {
            return inside.filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
                    .sorted()
                    .toList();
        }
    }

    private X509Certificate decoded(String pem, int number) {
        try {
            return Certificates.decodeCertificatePem(pem);
        } catch (IllegalArgumentException e) {
            throw refusal("has a damaged certificate, number " + number);
        }
    }

    private InvalidInputException refusal(String complaint) {
        return new InvalidInputException(source + " names " + path + ", which " + complaint);
    }
}
