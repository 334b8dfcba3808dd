package dev.qfid.provider.braket;

import dev.qfid.provider.Reply;
import dev.qfid.provider.Settings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The user's S3 bucket, to which Braket writes results. qfid never creates one. */
final class Bucket {
    private static final String RESULTS_URI = "AMZN_BRAKET_TASK_RESULTS_S3_URI";

    private final Settings settings;
    private final AwsKeys keys;
    private final String name;
    private volatile String region;

    Bucket(Settings settings, AwsKeys keys, String name, String region) {
        this.settings = settings;
        this.keys = keys;
        this.name = Settings.checkedOption("s3-bucket", name);
        this.region = region;
    }

    record Place(String bucket, String prefix) {}

    /** Where the user wants results, if they have said. */
    static Optional<Place> chosen(Settings settings) {
        return settings.option("s3-bucket")
                .map(bucket -> new Place(bucket, "qfid"))
                .or(() -> settings.variable(RESULTS_URI).map(uri -> {
                    Matcher parts = Pattern.compile("s3://([a-z0-9][-.a-z0-9]{1,61}[a-z0-9])(?:/(.*?)/*)?")
                            .matcher(uri);
                    if (!parts.matches()) {
                        throw new InvalidInputException(
                                RESULTS_URI + " must be s3://BUCKET/PREFIX, but is " + Text.quoted(uri));
                    }
                    return new Place(
                            parts.group(1),
                            parts.group(2) == null || parts.group(2).isEmpty() ? "qfid" : parts.group(2));
                }));
    }

    /** The bucket that Amazon's SDK makes for an account. */
    static Place usual(String region, String account) {
        return new Place("amazon-braket-" + region + "-" + account, "qfid");
    }

    /**
     * Asks for a file that is not there, which takes no more rights than reading results does. S3 says whether it is
     * the file or the bucket that it lacks, but only to keys that may list the bucket. Returns whether it did.
     */
    boolean requireExists(String prefix) {
        Reply reply = read(prefix + "/bucket-check");
        if (reply.status() == 404 && reply.body().contains("NoSuchBucket")) {
            throw new InvalidInputException("Braket would write its results to the S3 bucket " + name
                    + ", which does not exist; make it with 'aws s3 mb s3://" + name + " --region " + region
                    + "', or name another with --provider-option s3-bucket=NAME");
        }
        return reply.status() != 403;
    }

    Reply read(String key) {
        Reply reply = request(key);
        String actual = reply.headers().get("x-amz-bucket-region");
        if (!reply.succeeded() && actual != null && actual.matches(AwsHosts.REGION) && !actual.equals(region)) {
            region = actual;
            return request(key);
        }
        return reply;
    }

    private Reply request(String key) {
        return keys.client("s3", region).call("GET", new AwsHosts(settings, region).s3(name, key), null);
    }
}
