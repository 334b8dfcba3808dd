package dev.qfid.plan;

/** What to try when a step of the check of an account fails, beyond what the error itself says. */
record Remedies(String credentials, String device) {
    static final String NETWORK =
            "the service was not reached, so look at the network first: HTTPS_PROXY and NO_PROXY choose the"
                    + " proxy, and REQUESTS_CA_BUNDLE adds your lab's certificate authority";
    static final String PROFILE = "try again after the device's next calibration, or save the vendor's document and see"
            + " what 'qfid devices import' makes of it";
    static final String BUCKET = "make the bucket, or name another with --provider-option s3-bucket=NAME; the keys need"
            + " s3:GetObject and s3:ListBucket on it, and Braket's own role must be able to write to it";
    static final String PRICE =
            "run 'qfid estimate' with --dry-run and this backend, which shows every note on the way";

    static Remedies at(String backend) {
        return switch (backend.substring(0, backend.indexOf(':'))) {
            case "ibm" ->
                new Remedies(
                        "make an API key on IBM Quantum Platform, and put it in QISKIT_IBM_TOKEN or save it with Qiskit; name"
                                + " an instance that offers the device in QISKIT_IBM_INSTANCE",
                        "see the platform's list of compute resources for this instance, and its limit of usage;"
                                + " QISKIT_IBM_INSTANCE chooses another instance");
            case "braket" ->
                new Remedies(
                        "see whether 'aws sts get-caller-identity' works, and renew temporary keys; AWS_PROFILE chooses"
                                + " the profile",
                        "see the device in Braket's console, where a new account must first enable Braket and accept the"
                                + " terms for third-party devices; the keys need braket:GetDevice");
            default ->
                new Remedies(
                        "make an API key in IonQ's console, and put it in IONQ_API_KEY",
                        "see in IonQ's console which backends your project may use; ionq:simulator is free");
        };
    }
}
