package dev.qfid.api;

import dev.qfid.support.Text;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What is about to be sent for one party, "bob" or "alice".
 *
 * @param shots over all circuits
 * @param dollars estimated, and absent if the provider names no price in dollars
 */
public record Quote(
        String party,
        String backend,
        long jobs,
        long circuits,
        long shots,
        OptionalDouble dollars,
        List<String> remarks) {
    public Quote {
        remarks = List.copyOf(remarks);
    }

    public String describe() {
        return (party.equals("bob") ? "Bob" : "Alice") + " on " + backend + ": " + Text.count(jobs, "job") + ", "
                + Text.count(circuits, "circuit") + ", "
                + Text.count(shots, "shot") + ", "
                + (dollars.isPresent() ? "about " + Text.dollars(dollars.getAsDouble()) : "at an unknown price")
                + (remarks.isEmpty() ? "" : " (" + String.join("; ", remarks) + ")");
    }
}
