package dev.qfid.qasm;

import dev.qfid.support.TextInput;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes one self-contained text of a program and the files that it includes. */
public final class Includes {
    static final Set<String> BUILT_IN = Set.of("qelib1.inc", "stdgates.inc", "hqslib1.inc", "hqslib1_dev.inc");
    // Comments are matched too, so that an include inside one is passed over.
    private static final Pattern INCLUDE =
            Pattern.compile("//[^\\n\\r]*|(?s:/\\*.*?\\*/)|\\binclude\\s*[\"']([^\"'\\n]*)[\"']\\s*;");
    private static final Pattern VERSION = Pattern.compile("\\bOPENQASM\\s+[\\d.]+\\s*;");

    private Includes() {}

    /** For a file that has been read without error. */
    public static String inlined(Path file) {
        return INCLUDE.matcher(TextInput.read(file))
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1) == null || BUILT_IN.contains(found.group(1))
                                ? found.group()
                                : VERSION.matcher(inlined(file.resolveSibling(found.group(1))))
                                                .replaceAll("") + "\n"));
    }
}
