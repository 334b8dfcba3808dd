package dev.qfid.draw;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The characters that a drawing may use. Every one of them fills one cell of a terminal. */
public enum Alphabet {
    UNICODE,
    ASCII;

    private static final String LINES = "─│┌┐└┘┬┴┼┤├┄░●○⊕×·₀⟩»«";
    private static final String PLAIN = "-|+++++++||.#@oXx*0>><";

    /** Any character that could steer a terminal, or be of another width, is spelled as its code. */
    String spell(String text) {
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            String plain = c >= ' ' && c <= '~' ? null : plain(c);
            if ((c >= ' ' && c <= '~') || (this == UNICODE && (plain != null || isNarrowLetter(c)))) {
                out.append(c);
            } else {
                out.append(plain != null ? plain : String.format(Locale.ROOT, "\\u%04x", (int) c));
            }
        }
        return out.toString();
    }

    private static @Nullable String plain(char c) {
        int index = LINES.indexOf(c);
        return switch (c) {
            case 'π' -> "pi";
            case 'ψ' -> "psi";
            case '†' -> "'";
            case '→' -> "->";
            case '−' -> "-";
            default -> index < 0 ? null : PLAIN.substring(index, index + 1);
        };
    }

    /** Latin, Greek and Cyrillic. */
    private static boolean isNarrowLetter(char c) {
        return c < 0x530 && Character.isLetter(c);
    }
}
