package io.espalier.fastpath.host;

import io.espalier.fastpath.frame.Ip;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.collections.LongHashSet;

/** The queues between the workers and the rest of the router: one for each {@link HostClass}, and one back. */
public final class HostQueues implements AutoCloseable {
    private final Map<HostClass, FrameQueue> inbound = new EnumMap<>(HostClass.class);
    private final FrameQueue fromHost = new FrameQueue(1 << 20);
    private volatile LongHashSet bfdPeers = new LongHashSet();

    public HostQueues() {
        for (HostClass kind : HostClass.values()) {
            inbound.put(kind, new FrameQueue(kind.queueKibibytes << 10));
        }
    }

    /** Names a neighbour on a port. The address is given as {@link Ip#sourceHigh} and {@link Ip#sourceLow} give it. */
    public static long peerKey(long port, long addressHigh, long addressLow) {
        return Long.rotateLeft((port ^ addressHigh) * 0x9E37_79B9_7F4A_7C15L, 29) ^ addressLow;
    }

    public FrameQueue of(HostClass kind) {
        return Objects.requireNonNull(inbound.get(kind));
    }

    /** The queues whose frames are for Linux, the most urgent first. */
    public List<FrameQueue> toHost() {
        return Stream.of(HostClass.values())
                .filter(kind -> kind != HostClass.BFD && kind != HostClass.ECHO)
                .map(this::of)
                .toList();
    }

    /** Linux may fill only half of it, which leaves room for BFD. */
    public FrameQueue fromHost() {
        return fromHost;
    }

    public boolean isBfdPeer(long peerKey) {
        return bfdPeers.contains(peerKey);
    }

    /** The set must not change afterwards. */
    public void setBfdPeers(LongHashSet peerKeys) {
        bfdPeers = peerKeys;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(inbound.values());
        fromHost.close();
    }
}
