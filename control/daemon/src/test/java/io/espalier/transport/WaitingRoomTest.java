package io.espalier.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.host.Route;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class WaitingRoomTest {
    private static final Route EAST = new Route("core0", IpAddress.parse("10.0.1.2"));
    private static final Route WEST = new Route("core1", IpAddress.parse("10.0.2.2"));

    private final WaitingRoom room = new WaitingRoom();

    @Test
    void aNeighboursPacketsLeaveInOrderOnceItIsResolved() {
        room.hold(EAST, packet(1), 0);
        room.hold(WEST, packet(2), 0);
        room.hold(EAST, packet(3), 0);

        assertThat(room.release(EAST)).containsExactly(packet(1), packet(3));
        assertThat(room.awaited()).containsExactly(WEST);
    }

    @Test
    void packetsThatWaitedTooLongMakeRoomForOthers() {
        assertThat(room.hold(EAST, packet(WaitingRoom.MAX_BYTES), 0)).isTrue();
        assertThat(room.hold(WEST, packet(1), 0)).isFalse();

        assertThat(room.expire(WaitingRoom.PATIENCE_NS)).isZero();
        assertThat(room.expire(WaitingRoom.PATIENCE_NS + 1)).isOne();
        assertThat(room.hold(WEST, packet(1), 0)).isTrue();
    }

    private static RsvpPacket packet(int bytes) {
        return new RsvpPacket(EAST.nextHop(), WEST.nextHop(), 255, false, ByteBuffer.allocate(bytes));
    }
}
