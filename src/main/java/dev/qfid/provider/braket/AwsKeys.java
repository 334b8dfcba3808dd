package dev.qfid.provider.braket;

import dev.qfid.provider.CaBundle;
import dev.qfid.provider.Http;
import dev.qfid.provider.Network;
import dev.qfid.provider.Secrets;
import dev.qfid.provider.Settings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import dev.qfid.support.TextInput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.Request;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;
import software.amazon.awssdk.identity.spi.AwsSessionCredentialsIdentity;
import software.amazon.awssdk.profiles.ProfileFile;

/** AWS keys from the environment or a profile, never from instance metadata, a role or single sign-on. */
final class AwsKeys {
    private final Settings settings;
    private final Secrets secrets;
    final Network network;
    private volatile AwsCredentialsIdentity keys;

    AwsKeys(Settings settings, Secrets secrets) {
        this.settings = settings;
        this.secrets = secrets;
        keys = read(settings, secrets);
        Optional<CaBundle> bundle = CaBundle.in(settings, "AWS_CA_BUNDLE")
                .or(() -> configured(settings, "ca_bundle")
                        .map(path -> new CaBundle("the AWS profile's ca_bundle", path)));
        network = new Network(settings, secrets, new Network.Preferences(Map.of(), bundle, true));
    }

    /** A setting of the profile, such as its region. It holds even where the keys come from the environment. */
    static Optional<String> configured(Settings settings, String name) {
        return Optional.ofNullable(credentials(settings)
                        .getOrDefault(name, config(settings).get(name)))
                .filter(value -> !value.isBlank());
    }

    Http client(String service, String region) {
        Http.Signer signer = new Http.Signer() {
            @Override
            public Request sign(Request request, byte[] body) {
                return signed(request, body, service, region);
            }

            // Whatever renews temporary keys writes them to the profile.
            @Override
            public void renew() {
                keys = read(settings, secrets);
            }
        };
        return new Http(network, signer, 1);
    }

    private Request signed(Request request, byte[] body, String service, String region) {
        SdkHttpRequest plain = SdkHttpRequest.builder()
                .uri(request.url().uri())
                .method(SdkHttpMethod.fromValue(request.method()))
                .build();
        boolean s3 = service.equals("s3");
        SdkHttpRequest signed = AwsV4HttpSigner.create()
                .sign(sign -> sign.identity(keys)
                        .request(plain)
                        .payload(ContentStreamProvider.fromByteArrayUnsafe(body))
                        .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, service)
                        .putProperty(AwsV4HttpSigner.REGION_NAME, region)
                        .putProperty(AwsV4HttpSigner.DOUBLE_URL_ENCODE, !s3)
                        .putProperty(AwsV4HttpSigner.NORMALIZE_PATH, !s3))
                .request();
        Request.Builder sent = request.newBuilder();
        signed.forEachHeader((name, values) -> sent.header(name, String.join(",", values)));
        return sent.build();
    }

    private static AwsCredentialsIdentity read(Settings settings, Secrets secrets) {
        Function<String, Optional<String>> source =
                settings.variable("AWS_ACCESS_KEY_ID").isPresent()
                        ? name -> settings.variable(name)
                        : profile(settings);
        UnaryOperator<String> required = name -> secrets.keep(
                name,
                source.apply(name)
                        .orElseThrow(
                                () -> new InvalidInputException(
                                        "found no " + name + " in the environment or in the AWS profile "
                                                + Text.quoted(profileName(settings))
                                                + "; for single sign-on or a role, first run: eval \"$(aws configure export-credentials --format env)\"")));
        String id = required.apply("AWS_ACCESS_KEY_ID");
        String secret = required.apply("AWS_SECRET_ACCESS_KEY");
        return source.apply("AWS_SESSION_TOKEN").isPresent()
                ? AwsSessionCredentialsIdentity.create(id, secret, required.apply("AWS_SESSION_TOKEN"))
                : AwsCredentialsIdentity.create(id, secret);
    }

    private static String profileName(Settings settings) {
        return settings.variable("AWS_PROFILE", "AWS_DEFAULT_PROFILE").orElse("default");
    }

    /** The keys all come from one file, as a session token from the other would not go with them. */
    private static Function<String, Optional<String>> profile(Settings settings) {
        Map<String, String> credentials = credentials(settings);
        Map<String, String> found = credentials.containsKey("aws_access_key_id") ? credentials : config(settings);
        return name ->
                Optional.ofNullable(found.get(name.toLowerCase(Locale.ROOT))).filter(value -> !value.isBlank());
    }

    private static Map<String, String> credentials(Settings settings) {
        return section(settings, "AWS_SHARED_CREDENTIALS_FILE", "credentials", ProfileFile.Type.CREDENTIALS);
    }

    private static Map<String, String> config(Settings settings) {
        return section(settings, "AWS_CONFIG_FILE", "config", ProfileFile.Type.CONFIGURATION);
    }

    private static Map<String, String> section(
            Settings settings, String variable, String usual, ProfileFile.Type type) {
        Path file = settings.variable(variable)
                .map(settings::file)
                .orElse(settings.home().resolve(".aws").resolve(usual));
        if (!Files.exists(file)) {
            return Map.of();
        }
        String text = TextInput.read(file);
        Map<String, String> properties = new HashMap<>();
        try {
            ProfileFile.builder()
                    .content(text)
                    .type(type)
                    .build()
                    .profile(profileName(settings))
                    .ifPresent(profile -> profile.properties()
                            .forEach((name, value) -> properties.put(name.toLowerCase(Locale.ROOT), value)));
        } catch (IllegalArgumentException | IllegalStateException e) {
            // Only the line's number is passed on, in case the rest quotes a secret.
            Matcher line = Pattern.compile("line \\d+").matcher(String.valueOf(e.getMessage()));
            throw new InvalidInputException(
                    file + ": is not a valid AWS profile file" + (line.find() ? " at " + line.group() : ""));
        }
        return properties;
    }
}
