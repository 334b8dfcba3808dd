package dev.qfid.provider.braket;

import static dev.qfid.provider.braket.SignatureV4.assertSigned;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class BraketAccountTest extends ScriptedBraket {
    @Test
    void withNoBucketNamedItIsTheOneThatAmazonsSdkMakes() {
        options.clear();
        describe("ONLINE", SETS);
        aws.on(
                "GET /?Action=GetCallerIdentity&Version=2011-06-15",
                "<GetCallerIdentityResponse><Account>123456789012</Account></GetCallerIdentityResponse>");
        assertThat(garnet().request(batch(1, 5), "tok", 1))
                .contains("\"outputS3Bucket\":\"amazon-braket-eu-north-1-123456789012\"");
        assertSigned(aws.requests().get(1), ID, SECRET, REGION, "sts");

        environment.put("AMZN_BRAKET_TASK_RESULTS_S3_URI", "s3://their-bucket/a/b/");
        assertThat(garnet().request(batch(1, 5), "tok", 1)).contains("\"their-bucket\"", "\"a/b/tok\"");
    }

    @Test
    void keysComeFromOneProfileOfOneFile() throws IOException {
        describe("ONLINE", SETS);
        environment.remove("AWS_ACCESS_KEY_ID");
        assertThatThrownBy(garnet()::requireCredentials).hasMessageContaining("found no AWS_ACCESS_KEY_ID");
        Path files = Files.createDirectory(folder.resolve(".aws"));
        Files.writeString(files.resolve("credentials"), profile("default", "FIRST"));
        Files.writeString(
                files.resolve("config"),
                profile("profile lab", "SECOND") + "[default]\naws_session_token = of-other-keys\n");
        garnet().device();
        environment.put("AWS_PROFILE", "lab");
        garnet().device();
        assertSigned(aws.requests().get(0), "FIRST", "secret-of-FIRST", REGION, "braket");
        assertThat(aws.requests().get(0).getHeaders().get("X-Amz-Security-Token"))
                .isNull();
        assertSigned(aws.requests().get(1), "SECOND", "secret-of-SECOND", REGION, "braket");
    }

    @Test
    void expiredKeysAreReadAgain() throws IOException {
        Path file = Files.writeString(folder.resolve("keys"), profile("default", "STALE"));
        environment.remove("AWS_ACCESS_KEY_ID");
        environment.put("AWS_SHARED_CREDENTIALS_FILE", "~/keys");
        aws.on("GET " + TASK_PATH, 403, "{}", "x-amzn-ErrorType", "ExpiredTokenException");
        aws.on("GET " + TASK_PATH, "{\"status\": \"QUEUED\"}");
        Braket braket = garnet();
        braket.requireCredentials();
        Files.writeString(file, profile("default", "FRESH"));
        assertThat(braket.progress(TASK).state()).isEqualTo("queued");
        assertSigned(aws.requests().get(0), "STALE", "secret-of-STALE", REGION, "braket");
        assertSigned(aws.requests().get(1), "FRESH", "secret-of-FRESH", REGION, "braket");
    }

    @Test
    void aNamedBucketComesBeforeTheEnvironmentsAndItIsSaidIfItMayNotBeReadable() {
        environment.put("AMZN_BRAKET_TASK_RESULTS_S3_URI", "s3://their-bucket/a");
        aws.on("GET /my-bucket/qfid/bucket-check", 404, "<Error><Code>NoSuchKey</Code></Error>");
        aws.on("GET /my-bucket/qfid/bucket-check", 403, "<Error><Code>AccessDenied</Code></Error>");
        assertThat(garnet().storage()).contains("s3://my-bucket/qfid");
        assertThat(garnet().storage().orElseThrow()).contains("whether these keys may read it");
        options.put("s3-bucket", "evil.example/x");
        assertThatThrownBy(garnet()::storage).hasMessageContaining("s3-bucket cannot be");
    }

    private static String profile(String section, String id) {
        return "[%s]\naws_access_key_id = %s\naws_secret_access_key = secret-of-%s\n".formatted(section, id, id);
    }
}
