package dev.qfid.run;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.TextInput;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** A checksum at the top of a page, which tells one that can be drawn again from one that a user wrote or edited. */
public final class PageSeal {
    private static final int LENGTH = sealed("").length();

    private PageSeal() {}

    /** {@code html} is all that follows the doctype. */
    public static String sealed(String html) {
        CRC32 sum = new CRC32();
        sum.update(html.getBytes(StandardCharsets.UTF_8));
        return "<!DOCTYPE html>\n<!-- qfid " + HexFormat.of().toHexDigits((int) sum.getValue()) + " -->\n" + html;
    }

    static boolean isIntact(Path file) {
        try {
            String page = Files.isRegularFile(file) ? TextInput.read(file).replace("\r\n", "\n") : "";
            return page.length() > LENGTH && page.equals(sealed(page.substring(LENGTH)));
        } catch (InvalidInputException unreadable) {
            return false;
        }
    }
}
