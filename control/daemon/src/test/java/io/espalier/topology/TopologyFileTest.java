package io.espalier.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.BadInputException;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeNode;
import io.espalier.te.tree.Objective;
import io.espalier.te.tree.Tree;
import io.espalier.te.tree.TreeRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopologyFileTest {
    private static final String GML = """
            # Two towns of one name, a second cable, a link without a metric, and an island.
            graph [
              node [ id 0 label "Z&uuml;rich" router_id "10.255.0.1" ]
              node [ id 1 label "Portland" graphics [ x 1 y 2 ] ]
              node [ id 2 label "Portland" branching 0 ]
              node [ id 3 label "São Tomé" ]
              edge [ source 0 target 1 metric 2.5 bandwidth "10G" admin_groups "0, 3" ]
              edge [ source 0 target 1 metric 4 ]
              edge [ source 1 target 2 ]
            ]
            """;

    private static final String GRAPHML = """
            <?xml version="1.0"?>
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
              <key id="l" for="node" attr.name="label"/>
              <key id="w" for="edge" attr.name="weight"><default>7</default></key>
              <graph edgedefault="undirected">
                <node id="a"><data key="l">Genève &amp; Co</data></node>
                <node id="b"/>
                <edge source="a" target="b"/>
                <edge source="b" target="a" directed="true"><data key="w">3</data></edge>
              </graph>
            </graphml>
            """;

    private static final String STEINER = """
            SECTION Graph
            Nodes 3
            Edges 2
            E 1 2 5
            E 2 3 6
            END
            SECTION Terminals
            Terminals 2
            T 3
            T 1
            END
            EOF
            """;

    @TempDir
    Path directory;

    @Test
    void gmlKeepsParallelLinksAndTellsRepeatedNamesApart() throws IOException {
        TopologyFile file = read(GML);

        assertThat(file.database().nodes())
                .extracting(TeNode::name)
                .containsExactly("Zürich", "Portland#1", "Portland#2", "São Tomé");
        assertThat(file.database().nodes()).extracting(TeNode::canBranch).containsExactly(true, true, false, true);
        assertThat(file.database().links())
                .extracting(link -> file.inFileUnits(link.metric()).toString())
                .containsExactly("2.5", "2.5", "4", "4", "1", "1");
        assertThat(file.withoutMetric()).isEqualTo(1);
        assertThat(file.database().links().get(0).unreserved()).containsOnly(10_000_000_000L);
        assertThat(file.database().links().get(0).groupNumbers()).containsExactly(0, 3);
        assertThat(file.database().ownerOf(IpAddress.parse("10.255.0.1")))
                .map(TeNode::name)
                .contains("Zürich");
    }

    @Test
    void aRouterIsFoundByNameByIdOrWithoutItsAccents() throws IOException {
        RouterNames names = read(GML).names();

        assertThat(names.findAll("zurich, 2,Portland#1,Sa\u0303o Tome\u0301"))
                .containsExactly("Zürich", "Portland#2", "Portland#1", "São Tomé");
        assertThatThrownBy(() -> names.find("Portland"))
                .hasMessageContaining("choose among 'Portland#1', 'Portland#2'");
    }

    @Test
    void graphMlHasDefaultsAndOneWayLinks() throws IOException {
        assertThat(read(GRAPHML).database().links())
                .extracting(link -> link.from() + ">" + link.to() + ":" + link.metric())
                .containsExactly("Genève & Co>b:7", "b>Genève & Co:7", "b>Genève & Co:3");
    }

    @Test
    void aSteinerFileBringsItsTerminals() throws IOException {
        assertThat(read(STEINER).terminals()).containsExactly("3", "1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
    void theEncodingAndTheLineEndingsMakeNoDifference(String encoding) throws IOException {
        for (String text : List.of(GML, GRAPHML, STEINER)) {
            Path saved = Files.write(
                    directory.resolve("saved"), text.replace("\n", "\r\n").getBytes(encoding));

            assertThat(TopologyFile.read(saved).database()).isEqualTo(read(text).database());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            gml     | metric 4           | metric -4          | :8: metric: expected a number from 0
            gml     | source 1 target 2  | source 1 target 9  | :9: the link ends at '9', and no node has that id
            gml     | id 2               | id 1               | :5: the node on line 4 has the id '1' too
            gml     | branching 0 ]      | branching 0        | :5: the '[' after 'node' is never closed
            graphml | <node id="b"/>     | <node/>            | :7: <node> needs the attribute 'id'
            graphml | <node id="b"/>     | <node id="b">      | :10: not well-formed XML
            graphml | >3<                | >far<              | :9: weight: expected a number
            stp     | E 2 3 6            | E 2 4 6            | :5: expected a node from 1 to 3, but found '4'
            stp     | Edges 2            | Edges 3            | :3: 3 edges are announced, but 2 follow
            stp     | Nodes 3            | Nodes 999999999    | :2: more than the limit of 1000000 nodes
            stp     | SECTION Graph      | from,to,cost       | :1: expected GML, GraphML, SteinLib, PACE, or a lab's
            """)
    void aMalformedFileGetsItsLineAndTheCause(String format, String good, String bad, String message) {
        String text = Map.of("gml", GML, "graphml", GRAPHML, "stp", STEINER)
                .get(format)
                .replace(good, bad);

        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void xmlEntitiesAreNeverResolved() throws IOException {
        Path other = Files.writeString(directory.resolve("other"), "from another file");
        Path types = Files.writeString(directory.resolve("types.dtd"), "<!ENTITY e 'from another file'>");
        for (String doctype : List.of(
                "<!DOCTYPE graphml [<!ENTITY e SYSTEM '" + other.toUri() + "'>]>",
                "<!DOCTYPE graphml [<!ENTITY e 'from the document type'>]>",
                "<!DOCTYPE graphml SYSTEM '" + types.toUri() + "'>")) {
            String text = GRAPHML.replace("?>", "?>" + doctype);

            assertThat(read(text).database()).isEqualTo(read(GRAPHML).database());
            assertThatThrownBy(() -> read(text.replace("&amp;", "&e;")))
                    .hasMessageContaining(":6: the entity '&e;' is not resolved");
        }
    }

    @ParameterizedTest
    @CsvSource({"Abilene.gml, 11, 14", "Geant2012.graphml, 40, 61", "Kdl.graphml, 754, 899"})
    void theTopologyZooIsRead(String name, int nodes, int links) {
        TeDatabase database =
                TopologyFile.read(corpus().resolve("topologies/" + name)).database();

        assertThat(database.nodes()).hasSize(nodes);
        assertThat(database.links()).hasSize(2 * links);
    }

    @Test
    void minimumCostTreesAreNearThePublishedOptima() {
        Map<String, Integer> optima = Map.of(
                "b01.stp",
                82,
                "b09.stp",
                220,
                "b18.stp",
                218,
                "c03.stp",
                754,
                "c10.stp",
                1093,
                "track1-instance055.gr",
                311,
                "track3-instance053.gr",
                88_001_175);
        double sum = 0;
        for (Map.Entry<String, Integer> instance : optima.entrySet()) {
            TopologyFile file = TopologyFile.read(corpus().resolve("steiner/" + instance.getKey()));
            Tree tree = new TreeRequest(file.terminals().get(0), file.terminals())
                    .objective(Objective.MIN_COST)
                    .computeOn(file.database());
            double ratio = (double) tree.cost() / instance.getValue();

            assertThat(tree.unreached()).isEmpty();
            assertThat(ratio).as(instance.getKey()).isBetween(1.0, 1.04);
            sum += ratio;
        }
        assertThat(sum / optima.size()).isLessThan(1.01);
    }

    private static Path corpus() {
        String corpus = System.getenv("ESPALIER_CORPUS");
        assumeTrue(corpus != null, "ESPALIER_CORPUS is unset");
        return Path.of(corpus);
    }

    private TopologyFile read(String text) throws IOException {
        return TopologyFile.read(Files.writeString(directory.resolve("network"), text));
    }
}
