package dev.qfid.provider.ibm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.provider.Secrets;
import dev.qfid.provider.Settings;
import dev.qfid.provider.TlsServer;
import dev.qfid.provider.Tunnel;
import dev.qfid.support.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IbmAccountTest {
    private static final String TOKEN = "{\"access_token\":\"made-up-bearer\",\"expires_in\":3600}";

    private final Map<String, String> options = new HashMap<>();

    @TempDir
    Path home;

    /** An account with a CRN is set up without any call. */
    @ParameterizedTest
    @CsvSource({
        "us-east, false, https://quantum.cloud.ibm.com/api/v1",
        "eu-de, false, https://eu-de.quantum.cloud.ibm.com/api/v1",
        "us-east, true, https://private.us-east.quantum.cloud.ibm.com/api/v1"
    })
    void theInstancesRegionNamesTheHost(String region, boolean isPrivate, String api) throws IOException {
        save(entry("default-ibm-quantum-platform", region, "'private_endpoint':" + isPrivate));
        assertThat(account().instance().api()).hasToString(api);
    }

    @ParameterizedTest
    @CsvSource({"false, iam, eu-de.quantum", "true, private.iam, private.eu-de.quantum"})
    void theAccountsOwnProxyAndBundleLeadToItsRegion(boolean isPrivate, String iam, String api) throws IOException {
        try (TlsServer server = new TlsServer(iam + ".cloud.invalid", api + ".cloud.invalid");
                Tunnel proxy = new Tunnel(server.web.getPort())) {
            server.bundle(home.resolve("lab.pem"));
            save(behind(proxy, "'verify':'~/lab.pem','private_endpoint':" + isPrivate));
            server.answer(TOKEN, "{\"devices\":[]}");
            assertThat(account().signIn()).contains(api + ".cloud.invalid through the proxy " + proxy.address());
            assertThat(proxy.asked)
                    .map(head -> head.split(" ", -1)[1])
                    .containsExactly(iam + ".cloud.invalid:443", api + ".cloud.invalid:443");
            assertThat(account().cautions()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"false", "true", "null", "0"})
    void onlyAPlainFalseTurnsVerificationOffAndThatIsSaid(String verify) throws IOException {
        try (TlsServer server = new TlsServer("elsewhere.invalid");
                Tunnel proxy = new Tunnel(server.web.getPort())) {
            save(behind(proxy, "'verify':" + verify));
            server.answer(TOKEN, "{\"devices\":[]}");
            if (verify.equals("false")) {
                assertThat(account().signIn()).contains("no check of its certificate");
                assertThat(account().cautions()).singleElement().asString().contains("verify=False");
            } else {
                assertThatThrownBy(account()::signIn).hasMessageContaining("not trusted");
                assertThat(server.web.getRequestCount()).isZero();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'http://al:hunter2@lab.invalid'",
                "{'https':'http://al:hunter2@lab.invalid'}",
                "{'urls':{'https':7}}"
            })
    void proxiesOfAnotherShapeAreRefused(String proxies) throws IOException {
        save(entry("default-ibm-quantum-platform", "eu-de", "'proxies':" + proxies));
        assertThatThrownBy(this::account)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("the saved account's proxies must be like")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void anOptionNamesTheSavedAccount() throws IOException {
        save(entry("home", "us-east", "'is_default_account':true") + "," + entry("abroad", "eu-de", "'verify':true"));
        assertThat(account().instance().crn()).contains("us-east");
        options.put("ibm-account", "abroad");
        assertThat(account().instance().crn()).contains("eu-de");
        options.put("ibm-account", "lost");
        assertThatThrownBy(this::account).hasMessageContaining("has no account 'lost', only [home, abroad]");
    }

    private static String behind(Tunnel proxy, String more) {
        return entry(
                "default-ibm-quantum-platform",
                "eu-de",
                "'url':'https://cloud.invalid','proxies':{'urls':{'https':'http://" + proxy.address() + "'}}," + more);
    }

    private static String entry(String name, String region, String more) {
        return "'" + name + "':{'channel':'ibm_quantum_platform','token':'made-up-key',"
                + "'instance':'crn:v1:bluemix:public:quantum-computing:" + region + ":a/0:1::'," + more + "}";
    }

    private void save(String entries) throws IOException {
        Files.writeString(
                Files.createDirectories(home.resolve(".qiskit")).resolve("qiskit-ibm.json"),
                "{" + entries.replace('\'', '"') + "}");
    }

    private IbmAccount account() {
        return new IbmAccount(
                new Settings(options, Map.of("HOME", home.toString(), "QFID_WAIT_SCALE", "0")),
                new Secrets(),
                "ibm_aachen");
    }
}
