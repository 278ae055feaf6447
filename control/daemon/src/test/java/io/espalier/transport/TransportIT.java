package io.espalier.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.espalier.address.IpAddress;
import io.espalier.kernel.Kernel;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two routers' sockets and kernel settings, on real Linux, with a veth pair where the fast paths would be. */
class TransportIT {
    private static final String WEST = """
            router-id: 10.255.0.1
            loopbacks: ["2001:db8:ff::1"]
            interfaces: [{name: core0, port: {kernel: x}, addresses: [10.0.1.1/30, "2001:db8:1::1/64"], rsvp: {}}]
            routes: [{prefix: 10.255.0.0/24, via: 10.0.1.2}]
            """;
    private static final String EAST = """
            router-id: 10.255.0.2
            loopbacks: ["2001:db8:ff::2"]
            interfaces: [{name: core0, port: {kernel: x}, addresses: [10.0.1.2/30, "2001:db8:1::2/64"], rsvp: {}}]
            """;

    private final NamespacedHost west = new NamespacedHost();
    private final NamespacedHost east = new NamespacedHost();

    @BeforeEach
    void connect() {
        west.connect("core0", east);
        west.configure(WEST, "core0");
    }

    @AfterEach
    void close() {
        west.close();
        east.close();
    }

    @ParameterizedTest
    @CsvSource({"10.0.1.2, 10.9.9.1, 10.9.9.9", "2001:db8:1::2, 2001:db8:9::1, 2001:db8:9::9"})
    void pathsWaitForALateNeighbourWhichTakesThemInThoughNeitherHasARoute(String nextHop, String ingress, String leaf) {
        List<IncomingDatagram> paths = IntStream.range(0, 200)
                .mapToObj(i -> new IncomingDatagram(
                        "core0",
                        ip(ingress),
                        ip(leaf),
                        255,
                        ByteBuffer.allocate(8).putInt(0, i)))
                .toList();
        west.run(() -> paths.forEach(path -> west.transport.send(
                new OutgoingDatagram(
                        new Route("core0", ip(nextHop)), path.source(), path.destination(), 255, true, path.payload()),
                0)));

        east.configure(EAST, "core0");

        eventually(() -> assertThat(east.received).containsExactlyInAnyOrderElementsOf(paths));
    }

    @Test
    void aMessageForAnotherRouterWithoutRouterAlertIsPassedOn() {
        try (NamespacedHost far = new NamespacedHost()) {
            east.connect("core1", far);
            east.configure(
                    EAST.replace("}]", "}, {name: core1, port: {kernel: y}, addresses: [10.0.2.1/30], rsvp: {}}]")
                            + "routes: [{prefix: 10.255.0.3/32, via: 10.0.2.2}]",
                    "core0",
                    "core1");
            far.configure(
                    "{router-id: 10.255.0.3, interfaces: [{name: core1, port: {kernel: y}, addresses: [10.0.2.2/30], rsvp: {}}]}",
                    "core1");
            eventually(() -> assertThat(east.carrier).contains("core0 up", "core1 up"));
            eventually(() -> assertThat(west.carrier).contains("core0 up"));

            west.run(() -> west.transport.send(
                    new OutgoingDatagram(null, ip("10.255.0.1"), ip("10.255.0.3"), 64, false, ByteBuffer.allocate(8)),
                    0));

            eventually(() -> {
                far.poll();
                assertThat(far.received)
                        .containsExactly(new IncomingDatagram(
                                "core1", ip("10.255.0.1"), ip("10.255.0.3"), 63, ByteBuffer.allocate(8)));
            });
            assertThat(east.received).isEmpty();
        }
    }

    @Test
    void aNeighbourThatIsWantedBeforeAnyAddressIsSetStillGetsItsOwnMac() {
        Route neighbour = new Route("core0", ip("10.0.1.1"));
        west.ip("link set core0 address 02:00:00:00:00:01");
        east.ip("link set core0 up");
        eventually(() -> assertThat(east.carrier).contains("core0 up"));
        east.run(() -> east.kernel.neighbours().keepFresh(neighbour));

        east.configure(EAST, "core0");
        east.run(() -> east.kernel.neighbours().keepFresh(neighbour));

        eventually(() -> assertThat(east.kernel.neighbours().mac(neighbour)).hasValue(0x0200_0000_0001L));
    }

    @Test
    void aRouteGoesWithItsLinkAndComesBackWithIt() {
        east.configure(EAST, "core0");
        Route route = new Route("core0", ip("10.0.1.2"));
        ThrowingRunnable routed = () -> assertThat(west.call(() -> west.kernel.routeTo(ip("10.255.0.7"))))
                .contains(route);
        eventually(routed);

        for (NamespacedHost end : List.of(east, west)) {
            end.ip("link set core0 down");
            eventually(() -> assertThat(west.call(() -> west.kernel.routeTo(ip("10.255.0.7"))))
                    .isEmpty());
            end.ip("link set core0 up");
            eventually(routed);
        }
        eventually(() -> assertThat(west.carrier).containsSubsequence("core0 up", "core0 down", "core0 up"));
    }

    @Test
    void aRouterRemovesItsOwnSettingsAndNobodyElses() {
        west.ip("address add 192.0.2.1/24 dev core0");

        west.configure(WEST.replace("10.0.1.", "10.0.7."), "core0");
        assertThat(west.ip("address"))
                .contains("10.0.7.1/30", "192.0.2.1/24", "10.255.0.1/32")
                .doesNotContain("10.0.1.1");

        west.run(Kernel::withdrawSettings);
        assertThat(west.ip("address")).contains("192.0.2.1/24").doesNotContain("10.0.7.1", "10.255.0.1", "2001:db8");
        assertThat(west.ip("rule") + west.ip("-6 rule")).doesNotContain("46:");
        assertThat(west.ip("route show table all")).doesNotContain("10.255.0.0", "table 46");
    }

    private void eventually(ThrowingRunnable assertion) {
        await().atMost(Duration.ofSeconds(60)).pollInSameThread().untilAsserted(() -> {
            west.poll();
            east.poll();
            assertion.run();
        });
    }

    private static IpAddress ip(String text) {
        return IpAddress.parse(text);
    }
}
