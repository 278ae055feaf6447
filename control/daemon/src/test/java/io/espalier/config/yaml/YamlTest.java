package io.espalier.config.yaml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.Map;
import java.util.Objects;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YamlTest {
    @ParameterizedTest
    @CsvSource({
        "UTF-8, false",
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "UTF-32BE, true",
        "windows-1252, false"
    })
    void everyEncodingGivesTheSameValues(String charset, boolean byteOrderMark) {
        String text = (byteOrderMark ? "\uFEFF" : "") + "name: télé\r\n\r\nid: 7\r\n";

        YamlValue value = YamlValue.parse(SourceText.decode("f.yaml", text.getBytes(Charset.forName(charset))));

        assertThat(value.plain()).isEqualTo(Map.of("name", "télé", "id", "7"));
        assertThat(value.entries().get("id").place()).hasToString("f.yaml:3");
    }

    @Test
    void aNameSuchAsNoStaysAName() {
        assertThat(parse("name: no").mapping("name").required("name").text()).isEqualTo("no");
    }

    @Test
    void anUnknownKeyGetsTheNearestKnownOne() {
        assertThatThrownBy(() -> parse("a: 1\nRouter_ID: 2").mapping("a", "router-id"))
                .hasMessage("f.yaml:2: unknown key 'Router_ID'; did you mean 'router-id'?");
    }

    @Test
    void aRepeatedKeyNamesBothLines() {
        assertThatThrownBy(() -> parse("a: 1\nb: 2\na: 3"))
                .hasMessage("f.yaml:3: 'a' is given twice; the first is on line 1");
    }

    @Test
    void aTabIsNamed() {
        assertThatThrownBy(() -> parse("a:\n\tb: 1")).hasMessageStartingWith("f.yaml:2: YAML does not allow a tab");
    }

    @Test
    void anUnclosedBracketIsBlamedWhereItOpens() {
        assertThatThrownBy(() -> parse("a: 1\nb: [1, 2\nc: 3\n")).hasMessageStartingWith("f.yaml:2: not valid YAML");
    }

    @Test
    void aNoBreakSpaceIsNamed() {
        assertThatThrownBy(() -> parse("a:\u00A01\nb: 2\n"))
                .hasMessageStartingWith("f.yaml:1: this line has a no-break space");
        assertThatThrownBy(() -> parse("a: 1\nb:\u00A02\nc: 3\n"))
                .hasMessageStartingWith("f.yaml:2: this line has a no-break space");
    }

    @Test
    void aSecondDocumentIsNotLostInSilence() {
        assertThatThrownBy(() -> parse("a: 1\n---\nb: 2")).hasMessageStartingWith("f.yaml:3: a second YAML document");
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> parse("[".repeat(1_000_000)))
                .hasMessageContaining("nested deeper than the limit of 32");
    }

    @Test
    void aliasesThatMultiplyAreRefused() {
        StringBuilder text = new StringBuilder("a0: &a0 [x, x]\n");
        for (int i = 1; i < 60; i++) {
            text.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
        }

        assertThatThrownBy(() -> parse(text.toString())).hasMessageContaining("aliases expand to more than the limit");
    }

    @Test
    void aFileOverTheLimitIsRefused() {
        assertThatThrownBy(() -> SourceText.decode("f.yaml", new byte[SourceText.MAX_BYTES + 1]))
                .hasMessage("f.yaml: larger than the limit of 32 MiB");
    }

    @Property(seed = "4875", tries = 3000)
    void anyTextGivesAValueOrOneLineThatNamesTheFile(
            @ForAll
                    @StringLength(max = 24)
                    @Chars({
                        'a', '1', ':', ' ', '\n', '-', '[', ']', '{', '}', '&', '*', '!', '"', '\\', '|', '?', '%', ',',
                        27
                    })
                    String text) {
        try {
            assertThat(parse(text).place().line()).isPositive();
        } catch (BadInputException e) {
            assertThat(Objects.requireNonNull(e.getMessage()))
                    .startsWith("f.yaml")
                    .doesNotContain("\n", "\u001b");
        }
    }

    private static YamlValue parse(String text) {
        return YamlValue.parse(SourceText.decode("f.yaml", text.getBytes(UTF_8)));
    }
}
