package dev.qfid.qasm;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;

record Token(Kind kind, String text, Position at) {
    enum Kind {
        NAME,
        NUMBER,
        STRING,
        SYMBOL,
        PRAGMA,
        END
    }

    boolean is(String word) {
        return (kind == Kind.NAME || kind == Kind.SYMBOL) && text.equals(word);
    }

    double number() {
        return Double.parseDouble(text.replace("_", ""));
    }

    InvalidInputException expected(String wanted) {
        return at.error(
                "expected " + wanted + ", but found " + (kind == Kind.END ? "the end of the file" : Text.quoted(text)));
    }
}
