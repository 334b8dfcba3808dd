package dev.qfid.provider.braket;

import dev.qfid.provider.Http;
import dev.qfid.provider.Settings;
import okhttp3.HttpUrl;

/** Where each of Amazon's services is in one region, unless the environment puts it elsewhere. */
record AwsHosts(Settings settings, String region) {
    /** The form of a region's name. Nothing else may become part of a host's. */
    static final String REGION = "[a-z]{2}(?:-[a-z]+)+-\\d";

    private static final String ANY_SERVICE = "AWS_ENDPOINT_URL";

    HttpUrl braket() {
        return settings.endpoint(usual("braket"), "BRAKET_ENDPOINT", "AWS_ENDPOINT_URL_BRAKET", ANY_SERVICE);
    }

    HttpUrl sts() {
        return settings.endpoint(usual("sts"), "AWS_ENDPOINT_URL_STS", ANY_SERVICE);
    }

    /** A name with dots does not match the certificate as part of a host, and other servers expect it in the path too. */
    HttpUrl.Builder s3(String bucket, String key) {
        String[] overrides = {"AWS_ENDPOINT_URL_S3", ANY_SERVICE};
        boolean inPath = bucket.contains(".") || settings.variable(overrides).isPresent();
        HttpUrl base = settings.endpoint(usual(inPath ? "s3" : bucket + ".s3"), overrides);
        return Http.under(base, ((inPath ? bucket + "/" : "") + key).split("/", -1));
    }

    private String usual(String service) {
        return "https://" + service + "." + region + ".amazonaws.com";
    }
}
