package io.espalier.fastpath.forward;

import io.espalier.fastpath.frame.Ip;
import io.espalier.fastpath.host.HostClass;
import io.espalier.fastpath.host.HostLimits;
import io.espalier.fastpath.host.HostQueues;
import io.espalier.fastpath.port.Port;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;

/** A worker's way to the host: it sorts frames into classes, holds each class to its limit, and queues the rest. */
final class HostGate {
    private final HostQueues queues;
    private final Runnable wakeHost;
    private final Tally tally;
    private final HostLimits limits = new HostLimits();
    private boolean hostHasWork;

    HostGate(HostQueues queues, Runnable wakeHost, Tally tally) {
        this.queues = queues;
        this.wakeHost = wakeHost;
        this.tally = tally;
    }

    /** The class of an IP packet that no tree could take. */
    HostClass classOf(Port port, long ip, int length) {
        // RFC 5881 §5: one that has crossed a router is not the peer's, so it must not use up the peer's limit.
        boolean bfd = Ip.isUdpTo(ip, length, Ip.BFD_PORT)
                && Ip.ttl(ip) == Ip.MAX_TTL
                && queues.isBfdPeer(HostQueues.peerKey(port.id(), Ip.sourceHigh(ip), Ip.sourceLow(ip)));
        return bfd ? HostClass.BFD : HostClass.ofIp(ip, length, port.mpls());
    }

    /** Copies the frame into its queue, or counts why not. */
    void offer(HostClass kind, Port port, long frame, int length, long nowNs) {
        if (!limits.admit(port.index(), kind, length, nowNs)) {
            tally.count(Drop.HOST_RATE_EXCEEDED);
        } else if (!queues.of(kind).offer(port.index(), frame, length)) {
            tally.count(Drop.HOST_QUEUE_FULL);
        } else if (kind != HostClass.BFD && kind != HostClass.ECHO) {
            tally.count(Gauge.TO_HOST_PACKETS);
            hostHasWork = true;
        }
    }

    void endBurst() {
        if (hostHasWork) {
            hostHasWork = false;
            wakeHost.run();
        }
    }
}
