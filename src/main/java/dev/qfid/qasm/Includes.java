package dev.qfid.qasm;

import dev.qfid.support.Text;
import dev.qfid.support.TextInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;

/** The one way in for included files, which keeps them inside the circuit's folder and within the limits. */
public final class Includes {
    static final Set<String> BUILT_IN = Set.of("qelib1.inc", "stdgates.inc", "hqslib1.inc", "hqslib1_dev.inc");

    private final Path folder;
    private final List<Path> open = new ArrayList<>();
    private long characters;
    private int files;

    Includes(Path circuit, String text) {
        Path absolute = circuit.toAbsolutePath();
        folder = Objects.requireNonNullElse(absolute.getParent(), absolute);
        characters = text.length();
    }

    /** One self-contained text of a program and the files that it includes. */
    public static String inlined(Path file) {
        String text = TextInput.read(file);
        return new Includes(file, text).inlined(text, file);
    }

    /** Of the circuit and all that it has included so far. */
    long characters() {
        return characters;
    }

    /** Gives {@code reader} the text and the path of the file that {@code from} includes by this name. */
    <T> T read(Token name, Path from, BiFunction<String, Path, T> reader) {
        Path real = located(name, from);
        if (open.contains(real)) {
            throw name.at().error("these files include each other without end");
        }
        Limit.INCLUDE_DEPTH.check(open.size() + 1, name.at());
        Limit.INCLUDES.check(++files, name.at());
        characters += real.toFile().length();
        Limit.CHARACTERS.check((double) characters, name.at());
        open.add(real);
        T result = reader.apply(TextInput.read(real), from.resolveSibling(name.text()));
        open.remove(real);
        return result;
    }

    private Path located(Token name, Path from) {
        String quoted = Text.quoted(name.text());
        try {
            Path file = from.toAbsolutePath().resolveSibling(name.text());
            // The name is judged first, so that the answer says nothing of what exists elsewhere.
            if (Path.of(name.text()).isAbsolute()
                    || !file.normalize().startsWith(folder.normalize())
                    || !file.toRealPath().startsWith(folder.toRealPath())) {
                throw name.at()
                        .error("cannot include " + quoted
                                + ": the path must be relative and stay inside the circuit's folder, links included");
            }
            if (!Files.isRegularFile(file)) {
                throw name.at().error("cannot include " + quoted + ": it is not a plain file");
            }
            return file.toRealPath();
        } catch (IOException | InvalidPathException e) {
            throw name.at().error("there is no file " + quoted + " beside this one to include");
        }
    }

    private String inlined(String text, Path file) {
        Lexer lexer = new Lexer(text, file.toString());
        StringBuilder whole = new StringBuilder();
        int copied = 0;
        if (!open.isEmpty() && lexer.takeIf("OPENQASM")) {
            lexer.take();
            lexer.expect(";");
            copied = lexer.nextOffset();
        }
        while (lexer.peek().kind() != Token.Kind.END) {
            int start = lexer.nextOffset();
            if (lexer.take().is("include")
                    && lexer.peek().kind() == Token.Kind.STRING
                    && !BUILT_IN.contains(lexer.peek().text())) {
                whole.append(text, copied, start)
                        .append(this.<String>read(lexer.take(), file, this::inlined))
                        .append('\n');
                copied = lexer.nextOffset() + 1;
                lexer.expect(";");
            }
        }
        return whole.append(text, copied, text.length()).toString();
    }
}
