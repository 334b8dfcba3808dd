package dev.qfid;

import dev.qfid.api.CheckStep;
import dev.qfid.api.Cloud;
import dev.qfid.api.Listener;
import dev.qfid.plan.AccountCheck;
import java.util.List;

/** The user's account with a provider. */
public final class Account {
    private Account() {}

    /**
     * Tries all that a run on a backend such as "ibm:ibm_kingston" needs, and spends nothing. Only the options and the
     * environment of {@code cloud} count.
     */
    public static List<CheckStep> check(String backend, Cloud cloud, Listener listener) {
        return new AccountCheck(backend, cloud, listener).run();
    }
}
