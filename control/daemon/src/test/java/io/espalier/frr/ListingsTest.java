package io.espalier.frr;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.te.database.TeLink;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The cases that a lab seldom shows. Router n has the ID 10.255.0.n. */
class ListingsTest {
    private static final IpAddress FIRST = IpAddress.parse("10.255.0.1");

    @Test
    void anOspfLinkHasItsAttributesAndFallsBackOnTheIgpMetric() {
        String te =
                "  Traffic Engineering Metric: 7\n    [0]: 1.25e+06 (Bytes/sec),\t[7]: 1000 (Bytes/sec)\n  Resource class/color: 0x80000001\n";

        List<TeLink> links = ospf(adjacency(1, 2) + adjacency(2, 1) + teLsa(1, 2, 5) + te + teLsa(2, 1, 5));

        assertThat(links).extracting(TeLink::metric).containsExactly(7L, 10L);
        assertThat(links.get(0).unreserved()).startsWith(10_000_000L).endsWith(8000L);
        assertThat(links.get(0).groupNumbers()).containsExactly(0, 31);
        assertThat(links.get(0).remoteAddresses()).containsExactly(IpAddress.parse("10.0.1.2"));
    }

    @Test
    void anOspfLinkCountsOnlyWhileBothEndsHaveTheAdjacencyAndItsTeLsa() {
        assertThat(ospf(adjacency(1, 2) + teLsa(1, 2, 5) + teLsa(2, 1, 5))).isEmpty();
        assertThat(ospf(adjacency(1, 2) + adjacency(2, 1) + teLsa(1, 2, 5) + teLsa(2, 1, 3600)))
                .isEmpty();
    }

    @Test
    void anOspfLanJoinsTheRoutersThatItsDesignatedRouterLists() {
        String routers = IntStream.rangeClosed(1, 3)
                .mapToObj(n -> lsa("router-LSA", n, 1) + """
                     (Link ID) Designated Router address: 10.0.1.1
                     (Link Data) Router Interface address: 10.0.1.%d
                       TOS 0 Metric: 10
                """.formatted(n))
                .collect(Collectors.joining());
        String network = lsa("network-LSA", 1, 1) + "  Link State ID: 10.0.1.1 (address of Designated Router)\n"
                + "        Attached Router: 10.255.0.1\n        Attached Router: 10.255.0.2\n";
        String te = IntStream.rangeClosed(1, 3)
                .mapToObj(n -> lsa("Area-Local Opaque-LSA", n, 1) + """
                  Link-Type: Multiaccess (2)
                  Link-ID: 10.0.1.1
                  Local Interface IP Address(es): 1
                    #0: 10.0.1.%d
                """.formatted(n))
                .collect(Collectors.joining());

        assertThat(ospf(routers + network + te)).extracting(TeLink::to).containsExactly("10.255.0.2", "10.255.0.1");
    }

    @Test
    void isisTellsParallelLinksApartDespiteEqualHostNamesAndFragments() throws IOException {
        List<TeLink> links = isis(lsp(1, 0)
                + reach(2, "10.0.1.1")
                + header("00-01", 0)
                + reach(2, "10.0.2.1")
                + lsp(2, 0)
                + reach(1, "10.0.2.2")
                + reach(1, "10.0.1.2"));

        assertThat(links)
                .extracting(link -> link.localAddresses().get(0) + ">"
                        + link.remoteAddresses().get(0))
                .containsExactly("10.0.1.1>10.0.1.2", "10.0.2.1>10.0.2.2", "10.0.2.2>10.0.2.1", "10.0.1.2>10.0.1.1");
    }

    @Test
    void anOverloadedRouterIsReachedButNotCrossed() throws IOException {
        assertThat(isis(lsp(1, 1) + reach(2, "10.0.1.1") + lsp(2, 1) + reach(1, "10.0.1.2")))
                .extracting(TeLink::from)
                .containsExactly("10.255.0.1");
    }

    private static List<TeLink> ospf(String text) {
        return OspfListing.read(text).seenFrom(FIRST).links();
    }

    private static List<TeLink> isis(String text) throws IOException {
        String routers = """
                {"vertices": [{"vertex-id": 1, "router-id": "10.255.0.1"}]}
                {"vertices": [{"vertex-id": 2, "router-id": "10.255.0.2"}]}
                """;
        return IsisListing.read(text, routers).seenFrom(FIRST).links();
    }

    private static String lsa(String type, int router, int age) {
        return "  LS age: %d\n  LS Type: %s\n  Advertising Router: 10.255.0.%d\n".formatted(age, type, router);
    }

    private static String adjacency(int from, int to) {
        return lsa("router-LSA", from, 1) + """
                     (Link ID) Neighboring Router ID: 10.255.0.%d
                     (Link Data) Router Interface address: 10.0.1.%d
                       TOS 0 Metric: 10
                """.formatted(to, from);
    }

    private static String teLsa(int from, int to, int age) {
        return lsa("Area-Local Opaque-LSA", from, age) + """
                  Link-Type: Point-to-point (1)
                  Link-ID: 10.255.0.%2$d
                  Local Interface IP Address(es): 1
                    #0: 10.0.1.%1$d
                  Remote Interface IP Address(es): 1
                    #0: 10.0.1.%2$d
                """.formatted(from, to);
    }

    private static String header(String id, int overloaded) {
        return "\nrouter.%s      *    172   0x00000008  0xc7c7    1141    0/0/%d\n".formatted(id, overloaded);
    }

    private static String lsp(int router, int overloaded) {
        return header("00-00", overloaded) + "  TE Router ID: 10.255.0." + router + "\n";
    }

    private static String reach(int system, String local) {
        return "  Extended Reachability: 0000.0000.000%d.00 (Metric: 10)\n    Local Interface IP Address(es): %s\n"
                .formatted(system, local);
    }
}
