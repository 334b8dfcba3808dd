package dev.qfid.qasm;

import dev.qfid.support.InvalidInputException;

/** A place in a source file, counted from one. */
public record Position(String file, int line, int column) {
    InvalidInputException error(String cause) {
        return new InvalidInputException(this + ": " + cause);
    }

    @Override
    public String toString() {
        return file + ":" + line + ":" + column;
    }
}
