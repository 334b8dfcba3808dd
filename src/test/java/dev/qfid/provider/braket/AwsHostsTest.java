package dev.qfid.provider.braket;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.provider.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** These only build URLs, and connect to none. */
class AwsHostsTest {
    @ParameterizedTest
    @CsvSource({
        "Garnet, eu-north-1",
        "Emerald, eu-north-1",
        "Ibex-Q1, eu-north-1",
        "Cepheus, us-west-1",
        "Forte-1, us-east-1",
        "Forte-Enterprise-1, us-east-1",
        "arn:aws:braket:ap-south-1::device/qpu/new/One, ap-south-1",
        "SV1, eu-west-2",
        "DM1, eu-west-2"
    })
    void aQpuIsInItsOwnRegionAndASimulatorInTheUsers(String device, String region) {
        Settings settings = new Settings(Map.of(), Map.of("AWS_REGION", "eu-west-2"));
        AwsHosts hosts = new AwsHosts(settings, BraketDevice.named(device).region(settings, false));
        assertThat(hosts.braket()).hasToString("https://braket." + region + ".amazonaws.com/");
        assertThat(hosts.sts()).hasToString("https://sts." + region + ".amazonaws.com/");
        assertThat(hosts.s3("lab", "a b/c")).hasToString("https://lab.s3." + region + ".amazonaws.com/a%20b/c");
        assertThat(hosts.s3("my.lab", "c")).hasToString("https://s3." + region + ".amazonaws.com/my.lab/c");
    }

    @Test
    void aServicesOwnVariableComesBeforeTheOneForAll() {
        Map<String, String> variables = Map.of(
                "AWS_ENDPOINT_URL", "http://localhost:1",
                "AWS_ENDPOINT_URL_BRAKET", "http://localhost:2",
                "BRAKET_ENDPOINT", "http://localhost:3",
                "AWS_ENDPOINT_URL_S3", "http://localhost:4");
        AwsHosts hosts = new AwsHosts(new Settings(Map.of(), variables), "us-east-1");
        assertThat(hosts.sts()).hasToString("http://localhost:1/");
        assertThat(hosts.braket()).hasToString("http://localhost:3/");
        assertThat(hosts.s3("lab", "c")).hasToString("http://localhost:4/lab/c");
    }
}
