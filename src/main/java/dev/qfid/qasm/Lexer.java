package dev.qfid.qasm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Cuts OpenQASM text into tokens, one ahead of the parser. */
final class Lexer {
    private static final List<String> PAIRS = List.of("->", "==", "!=", "**", "++", "<=", ">=", "&&", "||");
    private static final String SINGLES = "()[]{};,:+-*/^%@=!<>&|~";
    private static final int LONGEST_SHORT_STATEMENT = 160;

    private final String text;
    private final String file;
    private final Map<String, Integer> timesTaken;
    private int offset;
    private int line;
    private int lineStart;
    private Token ahead;
    private int aheadStart;

    Lexer(String text, String file) {
        this(text, new Position(file, 1, 1), new HashMap<>());
    }

    private Lexer(String text, Position start, Map<String, Integer> timesTaken) {
        this.text = text;
        this.timesTaken = timesTaken;
        file = start.file();
        line = start.line();
        lineStart = 1 - start.column();
        ahead = scan();
    }

    /** For the rest of a pragma's line, which is one token here. */
    Lexer within(Token pragma, int from) {
        Position at = pragma.at();
        return new Lexer(pragma.text().substring(from), new Position(file, at.line(), at.column() + from), timesTaken);
    }

    /** Where in the text the next token starts. */
    int nextOffset() {
        return aheadStart;
    }

    Token peek() {
        return ahead;
    }

    Token take() {
        Token token = ahead;
        if (token.kind() == Token.Kind.NAME) {
            timesTaken.merge(token.text(), 1, Integer::sum);
        }
        ahead = scan();
        return token;
    }

    boolean takeIf(String word) {
        boolean found = ahead.is(word);
        if (found) {
            take();
        }
        return found;
    }

    void expect(String word) {
        if (!takeIf(word)) {
            throw ahead.expected("'" + word + "'");
        }
    }

    Token expect(Token.Kind kind, String wanted) {
        if (ahead.kind() != kind) {
            throw ahead.expected(wanted);
        }
        return take();
    }

    /** Items between commas, through {@code closer}. */
    <T> List<T> listUntil(String closer, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        while (!takeIf(closer)) {
            items.add(item.get());
            if (!takeIf(",") && !ahead.is(closer)) {
                throw ahead.expected("',' or '" + closer + "'");
            }
        }
        return items;
    }

    /** The text from the next token through the next semicolon, or empty unless that is short and on one line. */
    String shortStatement() {
        for (int end = aheadStart; end < Math.min(text.length(), aheadStart + LONGEST_SHORT_STATEMENT); end++) {
            char c = text.charAt(end);
            if (c == ';') {
                return text.substring(aheadStart, end + 1);
            }
            if (c == '\n' || c == '\r') {
                break;
            }
        }
        return "";
    }

    /** Goes on from this offset, which is the end of a statement. */
    void skipTo(int end) {
        while (offset < end) {
            advance();
        }
        ahead = scan();
    }

    /** How often a name has been read so far, which tells whether a loop's body mentions its variable. */
    int mentions(String name) {
        return timesTaken.getOrDefault(name, 0);
    }

    private Token scan() {
        skipBlanks();
        Position at = here();
        int start = offset;
        aheadStart = start;
        if (offset == text.length()) {
            return new Token(Token.Kind.END, "", at);
        }
        char first = text.charAt(offset);
        Token.Kind kind = Token.Kind.SYMBOL;
        if (first == '#' || (text.startsWith("pragma", offset) && Character.isWhitespace(charAt(offset + 6)))) {
            skipWhile(c -> c != '\n' && c != '\r');
            kind = Token.Kind.PRAGMA;
        } else if (isDigit(first) || (first == '.' && isDigit(charAt(offset + 1)))) {
            skipNumber();
            kind = Token.Kind.NUMBER;
        } else if (Character.isLetter(first) || first == '_' || first == '$') {
            offset++;
            skipWhile(c -> Character.isLetterOrDigit(c) || c == '_');
            kind = Token.Kind.NAME;
        } else if (first == '"' || first == '\'') {
            offset++;
            skipWhile(c -> c != first && c != '\n' && c != '\r');
            if (charAt(offset) != first) {
                throw at.error("this string is never closed");
            }
            return new Token(Token.Kind.STRING, text.substring(start + 1, offset++), at);
        } else if (SINGLES.indexOf(first) >= 0) {
            offset += PAIRS.contains("" + first + charAt(offset + 1)) ? 2 : 1;
        } else {
            throw at.error("expected OpenQASM text, but found the character U+"
                    + String.format(Locale.ROOT, "%04X", text.codePointAt(offset)));
        }
        if (kind != Token.Kind.PRAGMA) {
            Limit.WORD.check(offset - start, at);
        }
        return new Token(kind, text.substring(start, offset), at);
    }

    private void skipNumber() {
        skipWhile(c -> isDigit(c) || (c == '_' && isDigit(charAt(offset + 1))));
        if (charAt(offset) == '.') {
            offset++;
            skipWhile(Lexer::isDigit);
        }
        int digits = offset + (charAt(offset + 1) == '-' || charAt(offset + 1) == '+' ? 2 : 1);
        if ((charAt(offset) == 'e' || charAt(offset) == 'E') && isDigit(charAt(digits))) {
            offset = digits;
            skipWhile(Lexer::isDigit);
        }
    }

    private void skipBlanks() {
        while (offset < text.length()) {
            char c = text.charAt(offset);
            if (text.startsWith("//", offset)) {
                skipWhile(next -> next != '\n' && next != '\r');
            } else if (text.startsWith("/*", offset)) {
                int end = text.indexOf("*/", offset + 2);
                if (end < 0) {
                    throw here().error("this comment is never closed");
                }
                while (offset < end + 2) {
                    advance();
                }
            } else if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
                advance();
            } else {
                return;
            }
        }
    }

    private void advance() {
        char c = text.charAt(offset++);
        if (c == '\n' || (c == '\r' && charAt(offset) != '\n')) {
            line++;
            lineStart = offset;
        }
    }

    private void skipWhile(IntPredicate skipped) {
        while (offset < text.length() && skipped.test(text.charAt(offset))) {
            offset++;
        }
    }

    private char charAt(int index) {
        return index < text.length() ? text.charAt(index) : 0;
    }

    private Position here() {
        return new Position(file, line, offset - lineStart + 1);
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
