package dev.qfid.qasm;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Finds long unrolled loops by comparing the text itself, so that their later rounds need no parsing. It is told of
 * each {@linkplain Statement.Echo echo}, and looks only within an unbroken run of them.
 */
final class TextLoops {
    // A shorter loop is quick to parse, and folding it could hide a loop round it.
    private static final int LEAST_CHARACTERS = 1 << 15;
    private static final int LONGEST_RUN = 1 << 17;

    // Before the JIT has run, comparing a block is far quicker than comparing its characters.
    private static final int BLOCK = 512;

    private record Span(int start, int end) {}

    private final String text;
    private final List<Statement> statements;
    // Of the last statements, which are all echoes.
    private final List<Span> run = new ArrayList<>();
    private IdentityHashMap<Statement.Call, Integer> latest = new IdentityHashMap<>();
    // No text is compared twice in vain, which keeps the time linear.
    private int comparedUntil;

    TextLoops(String text, List<Statement> statements) {
        this.text = text;
        this.statements = statements;
    }

    /**
     * Takes the echo that was just added to the statements, and may replace the last of them by a loop. Returns where
     * in the text the statements now end.
     */
    int afterEcho(Statement.Call call, int start, int end) {
        if (run.size() == LONGEST_RUN) {
            interrupt();
        }
        Integer before = latest.put(call, run.size());
        run.add(new Span(start, end));
        if (before == null || start < comparedUntil) {
            return end;
        }
        int distance = start - run.get(before).start;
        int until = start;
        while (text.regionMatches(until, text, until - distance, BLOCK)) {
            until += BLOCK;
        }
        while (until < text.length() && text.charAt(until) == text.charAt(until - distance)) {
            until++;
        }
        comparedUntil = until;
        return until - start < Math.max(distance, LEAST_CHARACTERS) ? end : fold(before, distance, until);
    }

    /** Any other statement ends the run. */
    void interrupt() {
        if (!run.isEmpty()) {
            run.clear();
            latest = new IdentityHashMap<>();
        }
    }

    /** From echo {@code before} up to {@code until}, the text repeats itself at this distance. */
    private int fold(int before, int distance, int until) {
        int period = run.size() - 1 - before;
        int from = run.get(before).start;
        while (from > run.get(0).start && text.charAt(from - 1) == text.charAt(from - 1 + distance)) {
            from--;
        }
        int first = before;
        while (first > 0 && run.get(first - 1).start >= from) {
            first--;
        }
        int end = run.get(first + period - 1).end;
        int further = (until - end) / distance;
        List<Statement> replaced = statements.subList(statements.size() - run.size() + first, statements.size());
        Statement loop =
                new Statement.Rounds(replaced.get(0).at(), further + 1, List.copyOf(replaced.subList(0, period)));
        replaced.clear();
        statements.add(loop);
        interrupt();
        return end + further * distance;
    }
}
