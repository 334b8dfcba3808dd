package dev.qfid.run;

import dev.qfid.api.Cloud;
import dev.qfid.api.Listener;
import dev.qfid.api.Quote;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Shows what is about to be spent, and lets nothing go without a yes or a limit that covers it. */
public final class Budget {
    private final RunFolder folder;
    private final Cloud cloud;
    private final Listener listener;
    private final List<Quote> quotes = new ArrayList<>();
    private Optional<Quote> toCome = Optional.empty();

    public Budget(RunFolder folder, Cloud cloud, Listener listener) {
        this.folder = folder;
        this.cloud = cloud;
        this.listener = listener;
    }

    /** What Alice will cost after Bob. It counts against the limit, so that his shots are not bought in vain. */
    public void reserve(Optional<Quote> forecast) {
        toCome = forecast;
    }

    public List<Quote> quotes() {
        return quotes;
    }

    void show(Quote quote) {
        quotes.add(quote);
        listener.note(quote.describe());
        toCome.ifPresent(later -> {
            quotes.add(later);
            listener.note("and after that, " + later.describe());
        });
    }

    /** By what factor a bill could exceed this quote and keep the run within its limit. */
    double headroom(Quote quote) {
        double dollars = quote.dollars().orElse(0);
        return cloud.maxCost().isEmpty() || dollars == 0
                ? Double.POSITIVE_INFINITY
                : (cloud.maxCost().getAsDouble() - besides()) / dollars;
    }

    void requireWithinLimit(Quote quote) {
        double total = besides() + quote.dollars().orElse(0);
        if (cloud.maxCost().isPresent() && total > cloud.maxCost().getAsDouble() + 1e-9) {
            throw new InvalidInputException("the run would cost about " + Text.dollars(total)
                    + " in all, which is over the limit of "
                    + Text.dollars(cloud.maxCost().getAsDouble()) + notSent("--max-cost DOLLARS") + " raises it");
        }
    }

    private String notSent(String flag) {
        return ", so these jobs were not sent; 'qfid resume " + folder.path() + " " + flag + "'";
    }

    /** Returns only if the jobs may be sent. */
    void approve(Quote quote) {
        requireWithinLimit(quote);
        boolean covered = cloud.maxCost().isPresent() && quote.dollars().isPresent();
        if (!covered && !cloud.approved() && !listener.approve(quote)) {
            throw new InvalidInputException("the cost was not agreed to" + notSent("--yes") + " sends them"
                    + (quote.dollars().isPresent() ? ", and so does a --max-cost that covers them" : ""));
        }
    }

    private double besides() {
        return folder.committedDollars()
                + toCome.map(later -> later.dollars().orElse(0)).orElse(0.0);
    }
}
