package io.espalier.fastpath.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.bindings.dpdk.Capabilities;
import io.espalier.bindings.dpdk.DeviceSettings;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.PortSpec;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Negotiation with NICs as their DPDK 22.11 drivers describe them. */
class PlanTest {
    private static final long ALL_TX = Capabilities.TX_MULTI_SEGS | Capabilities.TX_FAST_FREE;
    private static final long RSS_BY_PORTS = 1L << 3 | 1L << 4 | 1L << 5 | 1L << 7 | 1L << 9 | 1L << 11 | 1L << 13;

    private static final Capabilities IXGBE = nic(
            "net_ixgbe", 15_854, 64, 32, 4096, 8, Capabilities.TX_MULTI_SEGS, 1L << 2 | 1L << 5 | 1L << 8 | 1L << 15);
    private static final Capabilities I40E = nic("net_i40e", 9702, 320, 64, 4096, 32, ALL_TX, RSS_BY_PORTS);
    private static final Capabilities ICE =
            nic("net_ice", 9702, 256, 64, 4096, 32, ALL_TX, RSS_BY_PORTS | 1L << 2 | 1L << 8);
    private static final Capabilities SMALL = nic("net_small", 1500, 1, 32, 256, 1, 0, 0);

    static Stream<Capabilities> nics() {
        return Stream.of(IXGBE, I40E, ICE, SMALL);
    }

    @ParameterizedTest
    @MethodSource("nics")
    void fastFreeIsNeverOnAndChainsAreAskedForOnlyWithSharing(Capabilities nic) {
        for (PortSpec.Sharing wanted : PortSpec.Sharing.values()) {
            Plan plan = plan(nic, 1500, 0, 0, wanted);
            assertThat(plan.sharing()).isEqualTo(wanted == PortSpec.Sharing.ON && nic != SMALL);
            assertThat(plan.settings().txOffloads()).isEqualTo(plan.sharing() ? Capabilities.TX_MULTI_SEGS : 0);
        }
    }

    @ParameterizedTest
    @MethodSource("nics")
    void aQueueIsAPowerOfTwoWithinTheDevicesLimits(Capabilities nic) {
        for (int wanted : List.of(0, 1, 1000, 1025, 32_768)) {
            DeviceSettings settings =
                    plan(nic, 1500, 0, wanted, PortSpec.Sharing.AUTO).settings();
            assertThat(List.of(settings.rxDescriptors(), settings.txDescriptors()))
                    .allSatisfy(count -> {
                        assertThat(Integer.bitCount(count)).isOne();
                        assertThat(count)
                                .isBetween(
                                        Math.max(nic.rx().minDescriptors(), 128),
                                        nic.rx().maxDescriptors());
                    });
        }
    }

    @Test
    void eachWorkerGetsATransmitQueueIfTheDeviceHasEnough() {
        assertThat(plan(ICE, 1500, 0, 0, PortSpec.Sharing.AUTO).settings().txQueues())
                .isEqualTo(4);
        assertThat(plan(SMALL, 1500, 0, 0, PortSpec.Sharing.AUTO).settings().txQueues())
                .isOne();
    }

    @Test
    void queuesAreChosenByAddressesAloneSoThatAStreamStaysInOrder() {
        assertThat(plan(IXGBE, 1500, 4, 0, PortSpec.Sharing.AUTO).settings().rss())
                .isEqualTo(1L << 2 | 1L << 8 | 1L << 15);
        assertThatThrownBy(() -> plan(I40E, 1500, 4, 0, PortSpec.Sharing.AUTO))
                .hasMessage("0000:03:00.0 cannot spread frames over queues by their addresses alone: leave out queues");
    }

    @Test
    void aJumboFrameFitsOneBufferWithItsTag() {
        Plan plan = plan(I40E, 9216, 0, 0, PortSpec.Sharing.AUTO);
        assertThat(plan.settings().mtu()).isEqualTo(9220);
        assertThat(plan.settings().rxOffloads()).isZero();
        assertThat(plan.buffers().maxFrame()).isGreaterThan(9220 + 26);
    }

    @Test
    void whatTheDeviceCannotDoIsRefusedWithTheCure() {
        assertThatThrownBy(() -> plan(SMALL, 9000, 0, 0, PortSpec.Sharing.AUTO))
                .hasMessageEndingWith("carries an MTU of 1500 at most: lower mtu");
        assertThatThrownBy(() -> plan(IXGBE, 1500, 65, 0, PortSpec.Sharing.AUTO))
                .hasMessageEndingWith("has 64 receive queues: lower queues");
    }

    private static Plan plan(Capabilities nic, int mtu, int queues, int descriptors, PortSpec.Sharing sharing) {
        PortSpec.Tuning tuning = new PortSpec.Tuning(queues, descriptors, sharing);
        return Plan.negotiate(
                new PortSpec("core0", Device.pci("0000:03:00.0"), MacAddress.NONE, mtu, true, tuning), nic, 4);
    }

    private static Capabilities nic(
            String driver, int mtu, int queues, int least, int most, int step, long tx, long rss) {
        Capabilities.Queues limits = new Capabilities.Queues(queues, least, most, step);
        return new Capabilities(driver, 0, mtu, limits, limits, Capabilities.RX_SCATTER, tx, rss, true);
    }
}
