package dev.qfid.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Isolated("changes the default locale")
class TextTest {
    @Test
    void numbersAreWrittenAlikeInAnyLocale() {
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            assertThat(Text.fixed(1234.5678, 2)).isEqualTo("1234.57");
            assertThat(Text.fixed(-0.0001, 2)).isEqualTo("0.00");
            assertThat(Text.scientific(12_345)).isEqualTo("1.2e+04");
            assertThat(Text.dollars(1999.999)).isEqualTo("$2,000.00");
            assertThat(Text.dollars(0.3)).isEqualTo("$0.30");
        } finally {
            Locale.setDefault(usual);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"0|0 shots", "1|1 shot", "999|999 shots", "-100000|-100,000 shots", "1234567|1,234,567 shots"})
    void countsAreGroupedInThousands(long count, String text) {
        assertThat(Text.count(count, "shot")).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({"1023, 1023 bytes", "1024, 1.0 KiB", "1572864, 1.5 MiB", "0x1p60, 1.0 EiB", "0x1p100, 2^100 bytes"})
    void sizesAreInPowersOfTwo(double bytes, String text) {
        assertThat(Text.size(bytes)).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-7, -1.2345678901234567e-12, 1.5707963267948966, 3e21})
    void aPlainNumberHasNoExponentAndLosesNoDigit(double number) {
        assertThat(Text.plain(number)).matches("-?\\d+(\\.\\d+)?");
        assertThat(Double.parseDouble(Text.plain(number))).isEqualTo(number);
    }

    @Test
    void aQuoteIsShortAndCannotSteerATerminal() {
        assertThat(Text.quoted("é\033[2J\nb")).isEqualTo("'é\\u001b[2J\\nb'");
        assertThat(Text.quoted("x".repeat(61))).isEqualTo("'" + "x".repeat(60) + "...'");
    }
}
