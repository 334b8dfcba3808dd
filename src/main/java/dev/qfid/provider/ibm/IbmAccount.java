package dev.qfid.provider.ibm;

import dev.qfid.provider.Http;
import dev.qfid.provider.Network;
import dev.qfid.provider.Reply;
import dev.qfid.provider.Secrets;
import dev.qfid.provider.Settings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Lazy;
import dev.qfid.support.RunFailedException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;

/** An API key and an instance, found where Qiskit looks for them, and the bearer token that they are traded for. */
final class IbmAccount {
    private static final String API_VERSION = "2026-04-15";
    private static final String CLOUD = "https://cloud.ibm.com";
    private static final long RENEW_EARLY_SECONDS = 360;

    /** {@code remark} says which one was chosen, where the user gave no CRN. */
    record Instance(String crn, HttpUrl api, Optional<String> remark) {}

    private final Settings settings;
    private final String host;
    private final boolean isPrivate;
    private final Supplier<Instance> instance;
    private final HttpUrl iam;
    private final String key;
    private final Secrets secrets;
    private final Network network;
    private final boolean verifies;
    private final Http tokens;
    private String bearer = "";
    private Instant renewAt = Instant.MIN;

    /** This sends nothing. An instance that has to be looked up is one that offers {@code backend}. */
    IbmAccount(Settings settings, Secrets secrets, String backend) {
        this.settings = settings;
        this.secrets = secrets;
        Map<?, ?> account = SavedAccount.chosen(settings);
        Network.Preferences preferences = SavedAccount.network(account);
        verifies = preferences.verifies();
        network = new Network(settings, secrets, preferences);
        key = secrets.keep("IBM's API key", account.get("token") instanceof String token ? token : "");
        HttpUrl cloud = HttpUrl.parse(account.get("url") instanceof String url ? url : CLOUD);
        if (cloud == null) {
            throw new InvalidInputException(
                    "QISKIT_IBM_URL, or the saved account's url, must be a URL such as " + CLOUD);
        }
        host = cloud.host();
        isPrivate = Objects.equals(account.get("private_endpoint"), true);
        iam = settings.endpoint("https://" + (isPrivate ? "private." : "") + "iam." + cloud.host(), "IAM_URL");
        network.prepare(iam);
        MediaType form = MediaType.get("application/x-www-form-urlencoded");
        tokens = new Http(
                network,
                (request, body) -> request.newBuilder()
                        .post(RequestBody.create(body, form))
                        .build(),
                5);
        String saved = account.get("instance") instanceof String text ? text.strip() : "";
        String named = saved.startsWith("crn:")
                ? saved
                : settings.variable("QISKIT_IBM_INSTANCE").orElse(saved);
        if (named.startsWith("crn:")) {
            Instance given = new Instance(named, apiOf(named), Optional.empty());
            instance = () -> given;
        } else {
            instance = new Lazy<>(() -> lookUp(IbmInstances.Wish.of(named, account), backend));
        }
    }

    Instance instance() {
        return instance.get();
    }

    String signIn() {
        client().get(Http.under(instance().api(), "backends"));
        return "IBM takes the key at " + network.describe(instance().api())
                + instance().remark().map(remark -> "; " + remark).orElse("");
    }

    List<String> cautions() {
        return verifies
                ? List.of()
                : List.of(
                        "your saved IBM account has verify=False, so qfid does not check the servers' certificates, and whoever is on the way could read your key or change your results");
    }

    /** For calls to the instance. */
    Http client() {
        return client(Optional.of(instance().crn()));
    }

    private HttpUrl apiOf(String crn) {
        if (!crn.matches("crn(:[!-9;-~]*){4}:[-a-z0-9]+:[!-~]*")) {
            throw new InvalidInputException("the IBM instance's CRN is not valid; copy it from the platform's Instances"
                    + " page into QISKIT_IBM_INSTANCE or the saved account, or give the instance's name");
        }
        String region = crn.split(":", -1)[5];
        String prefix = isPrivate ? "private." + region + "." : region.equals("us-east") ? "" : region + ".";
        return settings.endpoint("https://" + prefix + "quantum." + host + "/api/v1", "QFID_IBM_ENDPOINT");
    }

    private Instance lookUp(IbmInstances.Wish wish, String backend) {
        IbmInstances.Instance chosen = new IbmInstances(
                        client(Optional.empty()),
                        settings.endpoint("https://api.global-search-tagging." + host, "GLOBAL_SEARCH_URL"),
                        settings.endpoint("https://globalcatalog." + host + "/api/v1", "GLOBAL_CATALOG_URL"))
                .choose(wish, backend, crn -> offers(crn, backend));
        return new Instance(
                chosen.crn(), apiOf(chosen.crn()), Optional.of("the jobs go to the instance " + chosen.describe()));
    }

    /** Only a refusal passes an instance over, as an outage must not move the bill from a free one to a paid one. */
    private boolean offers(String crn, String backend) {
        HttpUrl api = apiOf(crn);
        Reply reply = client(Optional.of(crn)).call("GET", Http.under(api, "backends"), null);
        return reply.status() != 403
                && reply.status() != 404
                && Http.successful(reply).json().get("devices").items().stream()
                        .anyMatch(device -> device.get("name").text().equals(backend));
    }

    private Http client(Optional<String> crn) {
        Http.Signer signer = new Http.Signer() {
            @Override
            public Request sign(Request request, byte[] body) {
                Request.Builder signed = request.newBuilder().header("Authorization", "Bearer " + currentBearer());
                crn.ifPresent(name -> signed.header("Service-CRN", name).header("IBM-API-Version", API_VERSION));
                return signed.build();
            }

            @Override
            public void renew() {
                expire();
            }
        };
        return new Http(network, signer, 60);
    }

    private synchronized String currentBearer() {
        if (Instant.now().isAfter(renewAt)) {
            String form = "grant_type=urn%3Aibm%3Aparams%3Aoauth%3Agrant-type%3Aapikey&apikey="
                    + URLEncoder.encode(key, StandardCharsets.UTF_8);
            Reply reply = tokens.call("POST", Http.under(iam, "identity", "token"), form);
            if (!reply.succeeded()) {
                throw new RunFailedException("IBM did not take the API key: " + reply.describe());
            }
            if (!(reply.json().value() instanceof Map<?, ?> fields
                    && fields.get("access_token") instanceof String token)) {
                throw new RunFailedException(reply.call() + " gave no access_token");
            }
            // A token that is issued a second time has been blanked, being known already.
            bearer = token.equals(Secrets.BLANK) ? bearer : secrets.keep("IBM's access token", token);
            long life = fields.get("expires_in") instanceof Number seconds ? seconds.longValue() : 0;
            renewAt = Instant.now().plusSeconds(life - RENEW_EARLY_SECONDS);
        }
        return bearer;
    }

    private synchronized void expire() {
        renewAt = Instant.MIN;
    }
}
