package io.espalier.fastpath;

import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Ip;
import io.espalier.fastpath.frame.Label;
import io.espalier.fastpath.host.FrameQueue;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.port.Ports;
import io.espalier.fastpath.table.NextHops;
import io.espalier.shm.CommandHandler;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Limits;
import io.espalier.shm.event.Refusal;
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Sends control's own packets to a next hop, under labels. */
final class Injector {
    /** Traffic class 6, as for routing protocols. */
    private static final int NETWORK_CONTROL = 6;

    private final NextHops nextHops;
    private final Ports ports;
    private final FrameQueue queue;
    private final Runnable wakeSender;
    private final UnsafeBuffer frame = new UnsafeBuffer(ByteBuffer.allocateDirect(Ethernet.HEADER + Limits.MAX_MTU));

    Injector(NextHops nextHops, Ports ports, FrameQueue queue, Runnable wakeSender) {
        this.nextHops = nextHops;
        this.ports = ports;
        this.queue = queue;
        this.wakeSender = wakeSender;
    }

    void send(CommandHandler.Outgoing packet) {
        long nextHop = nextHops.find(packet.nextHop());
        Port port = ports.map().at(NextHops.port(nextHop));
        if (port == null || !port.wire().isUp() || NextHops.mac(nextHop) == 0) {
            throw new RefusedException(Refusal.STILL_DOWN, "the next hop has no link, or its MAC address is not known");
        }
        int start = Ethernet.HEADER + packet.labelCount() * Label.BYTES;
        int length = start + packet.ip().capacity();
        if (length - Ethernet.HEADER > port.mtu()) {
            throw RefusedException.invalid("a packet of " + (length - Ethernet.HEADER)
                    + " bytes, labels included, is over the MTU of " + port.mtu());
        }
        long address = frame.addressOffset();
        frame.putBytes(start, packet.ip(), 0, packet.ip().capacity());
        if (Ip.length(address + start, length - start) < 0) {
            throw RefusedException.invalid("the packet to send is not IP");
        }
        Ethernet.write(
                address,
                NextHops.mac(nextHop),
                port.mac(),
                packet.labelCount() > 0 ? Ethernet.MPLS : Ip.ethertype(address + start));
        for (int i = 0; i < packet.labelCount(); i++) {
            int fields = Label.withTrafficClass(packet.ttl(), NETWORK_CONTROL)
                    | (i == packet.labelCount() - 1 ? Label.BOTTOM : 0);
            Bytes.putU32(address + Ethernet.HEADER + (long) i * Label.BYTES, packet.label(i) << Label.SHIFT | fields);
        }
        // The last quarter of the queue is kept for BFD.
        if (queue.isOver(3, 4) || !queue.offer(port.index(), address, length)) {
            throw new RefusedException(Refusal.TABLE_FULL, "too many packets are waiting to be sent");
        }
        wakeSender.run();
    }
}
