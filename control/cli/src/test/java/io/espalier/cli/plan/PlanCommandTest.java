package io.espalier.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.cli.Commands;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanCommandTest {
    /** Each of B and C is nearest by its own link, but one trunk through Hub is cheaper. */
    private static final String NETWORK = """
            graph [
              node [ id 0 label "A" ] node [ id 1 label "Hub" ] node [ id 2 label "B" ] node [ id 3 label "C" ]
              node [ id 4 label "Island" ]
              edge [ source 0 target 2 metric 10 bandwidth "10M" ]
              edge [ source 0 target 3 metric 10 admin_groups 2 ]
              edge [ source 0 target 1 metric 9 bandwidth "50M" ]
              edge [ source 1 target 2 metric 2 ]
              edge [ source 1 target 3 metric 2 bandwidth "10M" ]
            ]
            """;

    private final StringWriter out = new StringWriter();
    private final StringWriter errors = new StringWriter();
    private Path file;

    @BeforeEach
    void writeNetwork(@TempDir Path directory) throws IOException {
        file = Files.writeString(directory.resolve("network.gml"), NETWORK);
    }

    @Test
    void theDrawingHasTheCostBesideTheShortestPathTrees() {
        assertThat(plan("--root A --leaves B,C --objective min-cost")).isZero();

        assertThat(out).hasToString("""
                A
                └─ Hub
                   ├─ B [11]
                   └─ C [11]

                Minimum-cost tree: 2 leaves, 3 links, cost 13. The shortest-path tree costs 20, so this one saves 35.0%.
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --objective shortest  | 20 | [["A","B"],["A","C"]]
            --bandwidth 20M       | 21 | [["A","Hub"],["Hub","B"],["A","C"]]
            --exclude-any 2       | 21 | [["A","B"],["A","Hub"],["Hub","C"]]
            --exclude-link C,A    | 21 | [["A","B"],["A","Hub"],["Hub","C"]]
            --cannot-branch A     | 14 | [["A","B"],["B","Hub"],["Hub","C"]]
            """)
    void jsonHasTheCostAndTheLinks(String options, int cost, String links) {
        assertThat(plan("--root A --leaves B,C --json " + options)).isZero();

        JsonNode plan = Json.parse(out.toString().getBytes(UTF_8));
        assertThat(plan.path("cost").asInt()).isEqualTo(cost);
        assertThat(plan.path("links")).hasToString(links);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --leaves C,Island                            | 1 | Island cannot be reached: disconnected
            --leaves B --bandwidth 60M                   | 1 | B cannot be reached: bandwidth: the link from A to B has only 10M
            --leaves B --exclude-routers B               | 1 | excluded-router
            --leaves B --exclude-link A,B --hop-limit 1  | 1 | B cannot be reached: hop-limit
            --leaves Hob                                 | 2 | --leaves: no router is called 'Hob'; the choices are A, Hub
            --leaves B --objective best                  | 2 | --objective: expected shortest or min-cost
            --leaves B --exclude-link B,C                | 2 | --exclude-link: expected two routers with a link
            --json                                       | 2 | names no terminals; give --leaves
            """)
    void whatStandsInTheWayIsNamed(String options, int status, String message) {
        assertThat(plan("--root A " + options)).isEqualTo(status);

        assertThat(errors.toString()).contains(message);
    }

    @Test
    void namesStayTextInDotAndOnATerminal() throws IOException {
        Files.writeString(file, NETWORK.replace("\"B\"", "\"&quot;]; x\\N &amp;lt; &#27;[2J\""));

        plan("--root A --leaves 2 --dot");
        plan("--root A --leaves 2");

        assertThat(out.toString())
                .contains("n1 [label=\"\\\"]; x\\\\N &amp;lt; \\\\x{1b}[2J\", peripheries=2];")
                .doesNotContain("\u001b");
    }

    private int plan(String options) {
        String[] words = Stream.concat(Stream.of("plan", "--topology", file.toString()), Stream.of(options.split(" +")))
                .toArray(String[]::new);
        return Commands.execute(
                Commands.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(errors)), words);
    }
}
