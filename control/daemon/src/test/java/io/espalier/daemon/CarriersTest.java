package io.espalier.daemon;

import static io.espalier.daemon.Carriers.Sign.HOST_DOWN;
import static io.espalier.daemon.Carriers.Sign.PORT_DOWN;
import static io.espalier.daemon.Carriers.Sign.UP;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.shm.command.MacAddress;
import io.espalier.shm.event.Event.PortStatus;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CarriersTest {
    private static final long DOUBT_NS = Carriers.DOUBT.toNanos();

    private final Carriers carriers = new Carriers();

    @BeforeEach
    void bringUp() {
        assertThat(carriers.update("core0", UP, 0)).isTrue();
    }

    @Test
    void aCutLinkIsDownAtOnce() {
        assertThat(carriers.update("core0", PORT_DOWN, 1)).isTrue();
        assertThat(carriers.isUp("core0")).isFalse();
    }

    @Test
    void aCutLinkIsDownBeforeLinuxSaysSo() {
        PortStatus cut = new PortStatus("core0", MacAddress.NONE, false, 0, "net_af_packet", false);

        assertThat(Carriers.Sign.of(cut, true)).isEqualTo(PORT_DOWN);
    }

    @Test
    void anInterfaceThatIsSetDownInLinuxIsDownAMomentLater() {
        assertThat(carriers.update("core0", HOST_DOWN, 1)).isFalse();
        assertThat(carriers.isInDoubt()).isTrue();
        assertThat(carriers.update("core0", HOST_DOWN, 1 + DOUBT_NS)).isTrue();
        assertThat(carriers.isInDoubt()).isFalse();
    }

    @Test
    void aFastPathThatComesBackInTimeTakesNoLinkDown() {
        carriers.update("core0", HOST_DOWN, 1);
        carriers.fastPathEnded(2);

        assertThat(carriers.update("core0", HOST_DOWN, 5 * DOUBT_NS)).isFalse();
        assertThat(carriers.update("core0", PORT_DOWN, 6 * DOUBT_NS)).isFalse();
        assertThat(carriers.update("core0", UP, 7 * DOUBT_NS)).isFalse();
        assertThat(carriers.update("core0", PORT_DOWN, 8 * DOUBT_NS)).isTrue();
    }

    @Test
    void aFastPathThatKeepsDyingTakesItsLinksDown() {
        carriers.fastPathEnded(0);
        carriers.update("core0", HOST_DOWN, 1);
        carriers.fastPathEnded(Carriers.TO_RESTART.toNanos() / 2);

        assertThat(carriers.update("core0", HOST_DOWN, Carriers.TO_RESTART.toNanos()))
                .isTrue();
    }
}
