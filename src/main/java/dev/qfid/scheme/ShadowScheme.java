package dev.qfid.scheme;

import dev.qfid.export.Manifest;
import dev.qfid.protocol.Meaning;
import dev.qfid.shadow.BasisSetting;
import java.util.function.Supplier;

/** What classical shadows in random stabilizer bases have in common. Bob needs no target for them. */
public abstract class ShadowScheme implements Scheme {
    @Override
    public final String kind() {
        return "shadow";
    }

    @Override
    public final String description() {
        return "Write Bob's circuits for the state that FILE prepares.";
    }

    @Override
    public final boolean followsTarget() {
        return false;
    }

    /** That of one block, or of a global basis. */
    @Override
    public final double variance(Supplier<Boolean> stabilizerTarget) {
        return 2;
    }

    @Override
    public final Meaning.Setting setting(Manifest.Entry entry, int round, int qubits) {
        return BasisSetting.of(entry.fields(), round, qubits);
    }
}
