package io.espalier.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.Treatment;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouterConfigTest {
    /** What is added to it starts on line 5. */
    private static final String ROUTER = """
            router-id: 10.255.0.1
            interfaces:
              - {name: core0, port: {kernel: eth1}, addresses: [10.0.1.1/30], mtu: 1600, rsvp: {bandwidth: 10G}}
              - {name: edge0, port: {vdev: "net_memif0,role=server"}, mac: 0200.0000.0001, addresses: [192.0.2.1/24]}
            """;

    @Test
    void rsvpTurnsLabelsOnAndOtherInterfacesDropThem() {
        RouterConfig config = read("");

        assertThat(config.interfaces())
                .extracting(InterfaceConfig::port)
                .containsExactly(
                        new PortSpec("core0", Device.kernel("eth1"), MacAddress.NONE, 1600, true),
                        new PortSpec(
                                "edge0",
                                Device.vdev("net_memif0,role=server"),
                                MacAddress.parse("02:00:00:00:00:01"),
                                1500,
                                false));
        EngineConfig engine = config.forEngine(Set.of(), tunnel -> tunnel);
        assertThat(engine.options()).isEqualTo(RsvpOptions.builder().build());
        assertThat(engine.interfaces()).extracting(RsvpInterface::bandwidth).containsExactly(10_000_000_000L);
        assertThat(engine.otherAddresses()).containsExactly(ip("192.0.2.1"));
    }

    @ParameterizedTest
    @CsvSource({"'{}', true", "'', true", "true, true", "off, false"})
    void anEmptyRsvpSectionIsEnough(String section, boolean on) {
        assertThat(read("  - {name: core1, port: {kernel: eth2}, addresses: [10.0.2.1/30], rsvp: " + section + " }")
                        .interfaces()
                        .get(2)
                        .rsvp()
                        .isPresent())
                .isEqualTo(on);
    }

    @Test
    void aTunnelHasItsLeavesPathsAndTraffic() {
        TunnelConfig tv = read("""
                tunnels:
                  - name: tv
                    p2mp-id: 4294967295
                    bandwidth: 20M
                    police: true
                    setup-priority: 3
                    style: FF
                    protection: none
                    traffic: [{interface: edge0, source: 192.0.2.10, group: 232.1.0.0/16}]
                    leaves:
                      - {to: 10.255.0.4, path: [10.0.1.2, Loose 10.255.0.3]}
                      - 10.255.0.5
                """).tunnels().get(0);

        assertThat(tv.tunnel().id()).isEqualTo(0xFFFF_FFFFL);
        assertThat(tv.tunnel().leaves())
                .containsExactly(
                        new Leaf(ip("10.255.0.4"), List.of(Hop.strict(ip("10.0.1.2")), Hop.loose(ip("10.255.0.3")))),
                        new Leaf(ip("10.255.0.5"), List.of()));
        assertThat(tv.tunnel().constraints().holdPriority()).isEqualTo(3);
        assertThat(tv.tunnel().options()).containsExactly(Tunnel.Option.FIXED_FILTER);
        assertThat(tv.treatment().bitsPerSecond()).isEqualTo(20_000_000);
        assertThat(tv.traffic())
                .containsExactly(new Match.Multicast(
                        "edge0",
                        ip("232.1.0.0").toInetAddress(),
                        16,
                        ip("192.0.2.10").toInetAddress()));
    }

    @Test
    void protectionBecomesOptionsAndBypasses() {
        RouterConfig config = read("""
                tunnels: [{name: tv, p2mp-id: 1, protection: node, backup: one-to-one, protect-bandwidth: true}]
                bypasses: [{protects: core0, to: 10.255.0.2, path: [loose 10.255.0.7]}]
                """);

        assertThat(config.tunnels().get(0).tunnel().options())
                .containsExactlyInAnyOrder(
                        Tunnel.Option.NODE_PROTECTION, Tunnel.Option.ONE_TO_ONE, Tunnel.Option.BANDWIDTH_PROTECTION);
        assertThat(config.bypasses().get(0).tail())
                .isEqualTo(new Leaf(ip("10.255.0.2"), List.of(Hop.loose(ip("10.255.0.7")))));
    }

    @Test
    void aRouteLeavesByTheInterfaceWhoseNetworkHoldsItsGateway() {
        assertThat(read("routes: [{prefix: 10.255.0.0/24, via: 10.0.1.2}]").routes())
                .containsExactly(new StaticRoute(IpPrefix.parse("10.255.0.0/24"), ip("10.0.1.2"), "core0", false, 5));
    }

    @Test
    void aTreeIsReceivedByItsIngressAndId() {
        assertThat(read("receive: [{ingress: 10.255.0.9, p2mp-id: 1, interfaces: [edge0]}]")
                        .receive())
                .containsEntry(
                        new TreeId(ip("10.255.0.9"), 1, false),
                        new Receive(List.of("edge0"), Treatment.DEFAULT, List.of()));
    }

    @Test
    void implicitNullPopsAndExplicitNullIsSent() {
        RouterConfig config = read("""
                static-lsps:
                  - in-label: 1000
                    branches:
                      - {interface: core0, next-hop: 10.0.1.2, label: 3}
                      - {interface: core0, next-hop: 10.0.1.2, labels: [2000, 0]}
                      - {interface: edge0, deliver: true}
                """);

        assertThat(config.staticLabels()).containsExactly(1000);
        assertThat(config.staticLsps().get(0).branches())
                .containsExactly(
                        new StaticLsp.ToNeighbour("core0", ip("10.0.1.2"), List.of()),
                        new StaticLsp.ToNeighbour("core0", ip("10.0.1.2"), List.of(2000, 0)),
                        new StaticLsp.Deliver("edge0"));
    }

    @Test
    void aFanOutOf1024IsTakenAndOneMoreIsRefused() {
        assertThat(read(fanOut(1024)).staticLsps().get(0).branches()).hasSize(1024);
        assertThatThrownBy(() -> read(fanOut(1025)))
                .hasMessage("router.yaml:5: branches: 1025 are more than the limit of 1024");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            tunnel: []                                                     | unknown key 'tunnel'; did you mean 'tunnels'?
            format: 2                                                      | format: this release reads format 1
            rsvp: {refresh: soon}                                          | refresh: expected a time, such as 30s
            rsvp: {refresh: 0}                                             | refresh: must be at least 50ms
            rsvp: {drafts: maybe}                                          | drafts: expected
            "  - {name: x, port: {kernel: eth2}, igmp: {query-interval: 1s}}" | query-interval: must be whole seconds, from 2 to 3600
            tunnels: [{name: a, p2mp-id: 1, accept-joins: [232.0.0.0/8]}]  | 232.0.0.0/8 holds groups; give the router IDs
            tunnels: [{name: a, p2mp-id: 1, accept-joins: ['::/0']}]       | accept-joins: the router has no address of that IP version
            tunnels: [{name: a, p2mp-id: 1, accept-joins: [0.0.0.0/0, '::/0']}] | accept-joins: a tunnel's leaves must be all IPv4 or all IPv6
            tunnels: [{name: a, p2mp-id: 1, accept-joins: [0.0.0.0/0], integrity: true}] | accept-joins: with 'integrity'
            receive: [{ingress: 10.1.1.1, p2mp-id: 1, interfaces: [core0], join-for: [10.0.0.0/8]}] | 10.0.0.0/8 is not within 224.0.0.0/4
            receive: [{ingress: 10.1.1.1, p2mp-id: 1, interfaces: [core0], join-for: [232.0.0.0/8]}] | join-for: no listener would ever be heard
            fastpath: {cores: [1, 1]}                                      | core 1 is given twice
            fastpath: {layout: pipelined}                                  | layout: a pipeline needs at least two 'cores'
            "  - {name: core0, port: {kernel: eth2}}"                      | the Linux interface name core0 is given twice; the first is on line 3
            "  - {name: eth2, port: {kernel: eth2}}"                       | the Linux interface name eth2 is given twice
            "  - {name: x, port: {vdev: net_memif0}}"                      | the port vdev net_memif0 is given twice
            "  - {name: ../x, port: {kernel: eth2}}"                       | name: '../x' cannot be used
            "  - {name: x, port: eth2}"                                    | port: say what kind it is
            "  - {name: x, port: {pci: eth2}}"                             | pci: expected a PCI address
            "  - {name: x, port: {vlan: 5, parent: y}}"                    | parent: 'y' must be an interface that is listed above
            "  - {name: x, port: {vlan: 5, parent: core0}, mtu: 1601}"     | mtu: expected a whole number from 68 to 1600
            "  - {name: x, port: {kernel: eth2}, rsvp: {}}"                | rsvp: x needs an address to speak RSVP
            "  - {name: x, port: {kernel: eth2}, addresses: [10.0.2.1]}"   | addresses: 10.0.2.1 needs a prefix length
            "  - {name: x, port: {kernel: eth2}, mac: '01:00:5e:00:00:01'}" | mac: 01:00:5e:00:00:01 is not a unicast address
            routes: [{prefix: 10.255.0.1/24, via: 10.0.1.2}]               | did you mean 10.255.0.0/24?
            routes: [{prefix: 0.0.0.0/0, via: 10.0.9.2}]                   | via: 10.0.9.2 is on no interface's network; core0 has 10.0.1.0/30
            tunnels: [{name: tv}]                                          | give 'p2mp-id' or 'tunnel-id'
            tunnels: [{name: a, p2mp-id: 1}, {name: b, p2mp-id: 1}]        | p2mp-id 1 is given twice
            tunnels: [{name: a, tunnel-id: 1}]                             | point-to-point, with exactly one leaf
            tunnels: [{name: a, p2mp-id: 1, leaves: [10.255.0.1]}]         | 10.255.0.1 is this router itself
            tunnels: [{name: a, p2mp-id: 1, leaves: ['2001:db8::1']}]      | no address of that IP version
            tunnels: [{name: a, p2mp-id: 1, leaves: [10.1.1.1, 10.1.1.1]}] | leaf 10.1.1.1 is given twice
            tunnels: [{name: a, p2mp-id: 1, hold-priority: 4, setup-priority: 2}] | hold-priority: 4 is weaker than the setup priority 2
            tunnels: [{name: a, p2mp-id: 1, police: true}]                 | police: the tunnel needs a 'bandwidth'
            bypasses: [{protects: edge0, to: 10.255.0.2}]                  | protects: 'edge0' is no RSVP interface
            bypasses: [{protects: core0, to: 10.255.0.2}]                  | a bypass needs a 'path' that avoids core0
            bypasses: [{protects: core0, to: 10.255.0.2, path: [10.0.1.2]}] | first hop 10.0.1.2 is on core0, which the bypass is to protect
            tunnels: [{name: a, p2mp-id: 1, leaves: [{to: 10.255.0.4, path: [10.0.9.2]}]}] | leaf 10.255.0.4: first hop 10.0.9.2 is on no RSVP interface; core0 has 10.0.1.0/30
            tunnels: [{name: a, p2mp-id: 1, leaves: [{to: 10.255.0.4, path: [10.0.1.2, 10.0.1.1]}]}] | the path comes back to 10.0.1.1
            tunnels: [{name: a, p2mp-id: 1, traffic: [{interface: edge0, group: 10.1.1.1}]}] | group: 10.1.1.1 is not multicast
            tunnels: [{name: a, p2mp-id: 1, traffic: [{interface: edge0, group: 224.0.0.5}]}] | group: 224.0.0.5 is link-local
            receive: [{ingress: 10.255.0.9, p2mp-id: 1, interfaces: [egde0]}] | there is no interface 'egde0'; did you mean 'edge0'?
            receive: [{ingress: 10.255.0.9, p2mp-id: 1, interfaces: [edge0, edge0]}] | interface edge0 is given twice
            static-lsps: [{in-label: 15, branches: []}]                    | in-label: expected a whole number from 16 to 1048575
            static-lsps: [{in-label: 16, branches: [{interface: core0, label: 20}]}] | give 'next-hop' or 'mac'
            static-lsps: [{in-label: 16, branches: [{interface: core0, next-hop: 10.0.1.2, label: 7}]}] | label: 7 is reserved
            """)
    void aFaultGetsFileLineAndCause(String line, String cause) {
        assertThatThrownBy(() -> read(line))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("router.yaml:5: ")
                .hasMessageContaining(cause);
    }

    @Test
    void aNameCannotCarryATerminalEscape() {
        assertThatThrownBy(() -> read("tunnels: [{name: \"a\\e[2J\", p2mp-id: 1}]"))
                .hasMessage("router.yaml:5: name: 'a\\x{1b}[2J' holds a character that cannot be shown");
    }

    private static String fanOut(int branches) {
        return IntStream.range(0, branches)
                .mapToObj(i -> "{interface: core0, next-hop: 10.0.1.2, label: " + (16 + i) + "}")
                .collect(Collectors.joining(", ", "static-lsps: [{in-label: 16, branches: [", "]}]"));
    }

    private static RouterConfig read(String more) {
        return RouterConfig.read(new SourceText("router.yaml", ROUTER + more));
    }

    private static IpAddress ip(String text) {
        return IpAddress.parse(text);
    }
}
