package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The table in docs/conformance.md may name only tests that exist. */
class ConformanceTest {
    private static final Path CONTROL = Path.of("").toAbsolutePath().getParent();
    private static final Pattern RULE = Pattern.compile("\\| [^|]+ \\| (MUST|SHOULD)[^|]* \\|.*");
    private static final Pattern NAMED_TEST = Pattern.compile("`(\\w+Test)\\.(\\w+)`");

    @Test
    void everyRuleNamesTestsAndEachOfThemExists() throws IOException {
        Map<String, String> sources = testSources();
        List<String> rules = Files.readAllLines(CONTROL.resolveSibling("docs/conformance.md")).stream()
                .filter(RULE.asMatchPredicate())
                .toList();
        assertThat(rules).isNotEmpty().allMatch(NAMED_TEST.asPredicate(), "names a test");
        List<String> missing = rules.stream()
                .flatMap(rule -> NAMED_TEST.matcher(rule).results())
                .filter(named -> !hasTest(sources.getOrDefault(named.group(1) + ".java", ""), named.group(2)))
                .map(MatchResult::group)
                .toList();
        assertThat(missing).isEmpty();
    }

    /** Between the annotation and the name there may be further annotations, but no other method. */
    private static boolean hasTest(String source, String method) {
        int at = source.indexOf(" void " + method + "(");
        if (at < 0) {
            return false;
        }
        String above = source.substring(source.lastIndexOf("\n\n", at) + 1, at);
        return (above.contains("@Test") || above.contains("@ParameterizedTest")) && !above.contains("@Disabled");
    }

    private static Map<String, String> testSources() throws IOException {
        Map<String, String> sources = new HashMap<>();
        try (Stream<Path> files = Files.walk(CONTROL)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith("Test.java")).toList()) {
                sources.put(file.getFileName().toString(), Files.readString(file));
            }
        }
        return sources;
    }
}
