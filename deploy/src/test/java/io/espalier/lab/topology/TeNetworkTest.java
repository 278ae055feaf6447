package io.espalier.lab.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.config.TeConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeNode;
import io.espalier.topology.TopologyFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TeNetworkTest {
    @Test
    void aLabsFileIsATeDatabaseOfItsRoutersAndRsvpLinks(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("lab.yaml"), """
                routers:
                  a: {interfaces: [{name: to-b, te-metric: 9}]}
                  b: {rsvp: {branching: false}}
                  c:
                hosts: [h]
                links:
                  - {between: [a, b], metric: 5, rsvp: {bandwidth: 1G, admin-groups: [2]}}
                  - {between: [a, c], rsvp: false}
                  - [b, c, h]
                """);

        TeDatabase database = TopologyFile.read(file).database();

        assertThat(database.nodes()).extracting(TeNode::canBranch).containsExactly(true, false, true);
        assertThat(database.links())
                .extracting(link -> link.from() + link.to() + link.metric())
                .containsExactly("ab9", "ba5", "bc1", "cb1");
        assertThat(database.links().get(0)).satisfies(link -> {
            assertThat(link.unreserved()).containsOnly(1_000_000_000L);
            assertThat(link.groupNumbers()).containsExactly(2);
            assertThat(link.remoteAddresses()).containsExactly(IpAddress.parse("10.0.1.2"));
        });
    }

    @Test
    void anIgpTakesThePlaceOfTheStaticRoutes() {
        Topology topology = Topology.parse(new SourceText("lab.yaml", """
                igp: ospf
                routers:
                  a: {te: {cannot-branch: [b]}}
                  b:
                  c:
                links: [[a, b], [b, c]]
                """));

        RouterConfig config =
                RouterConfig.read(new SourceText("a", topology.configurations().get("a")));

        assertThat(config.routes()).isEmpty();
        assertThat(config.te().orElseThrow().source())
                .isEqualTo(new TeConfig.FromFrr(TeConfig.Igp.OSPF, Path.of("frr")));
        assertThat(config.te().orElseThrow().cannotBranch()).containsExactly(IpAddress.parse("10.255.0.2"));
    }
}
