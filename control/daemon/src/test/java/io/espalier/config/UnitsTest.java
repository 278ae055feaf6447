package io.espalier.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
    @ParameterizedTest
    @CsvSource({
        "10G, 10000000000",
        "10 Gbps, 10000000000",
        "10 GBPS, 10000000000",
        "20m, 20000000",
        "2.5 Mbit/s, 2500000",
        "64k, 64000",
        "1200, 1200",
        "0, 0",
        "1T, 1000000000000"
    })
    void aRateIsBitsASecond(String text, long bits) {
        assertThat(Units.rate(text)).isEqualTo(bits);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "fast", "-1M", "1,5M", "10MB", "10 MB/s", "1e9", "1001T", "99999999999999999999"})
    void whatIsNotARateInBitsIsRefused(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> Units.rate(text)).withMessageContaining("'" + text + "'");
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "999, 999", "1500, 1.5k", "20000000, 20M", "1234567890, 1.235G", "1000000000000000, 1000T"})
    void aRateIsShownAsItWouldBeWritten(long bits, String text) {
        assertThat(Units.rateText(bits)).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({"30s, 30000", "30, 30000", "500MS, 500", "1.5 s, 1500", "2m, 120000", "1h, 3600000"})
    void aTimeWithoutAUnitIsSeconds(String text, long milliseconds) {
        assertThat(Units.time(text)).hasMillis(milliseconds);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"02:00:5e:AB:00:01", "02-00-5E-AB-00-01", "0200.5eab.0001", "0200-5eab-0001", "02005eab0001"})
    void everyVendorsSpellingOfAMacIsRead(String text) {
        assertThat(Units.mac(text)).hasToString("02:00:5e:ab:00:01");
    }
}
