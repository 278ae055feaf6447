package io.espalier.fastpath.bfd;

import io.espalier.fastpath.frame.Checksums;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Ip;
import io.espalier.fastpath.host.FrameQueue;
import io.espalier.fastpath.host.HostClass;
import io.espalier.fastpath.host.HostQueues;
import io.espalier.fastpath.table.NextHops;
import io.espalier.shm.BranchAction;
import io.espalier.shm.ControlChannel;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.Limits;
import io.espalier.shm.event.BfdState;
import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToLongFunction;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.collections.LongHashSet;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** The router's BFD sessions, each watching a next hop. The BFD thread calls {@link #poll}; the command thread, the rest. */
public final class Sessions {
    private static final int FRAMES_PER_POLL = 4096;

    private final NextHops nextHops;
    private final HostQueues queues;
    private final IntToLongFunction portMacs;
    private final Runnable wakeSender;
    private final List<Watch> watches = new ArrayList<>();
    private final List<Watch> leaving = new ArrayList<>();
    private final Long2ObjectHashMap<Watch> byPeer = new Long2ObjectHashMap<>();
    private final SplittableRandom random = new SplittableRandom();
    private final ControlPacket packet = new ControlPacket();
    private final UnsafeBuffer frame = new UnsafeBuffer(ByteBuffer.allocateDirect(Envelope.MAX_FRAME_BYTES));
    private final MessageHandler onFrame = FrameQueue.handler(this::receive);
    private final AtomicLong discarded = new AtomicLong();
    private long nowNs;

    private static final class Watch {
        final BfdSpec spec;
        final int hop;
        final long peerKey;
        final Session session;
        final Envelope envelope;
        long controlSession;
        boolean lost;
        boolean reported;
        BfdState state = BfdState.DOWN;
        long detectionUs;
        long losses;

        /** The next hop as it last was, which a session that is leaving no longer holds. */
        long way;

        long goneAtNs;

        Watch(BfdSpec spec, int hop, long port, Session session) {
            this.spec = spec;
            this.hop = hop;
            this.session = session;
            envelope = new Envelope(spec.local(), spec.peer(), hop);
            peerKey = HostQueues.peerKey(port, envelope.peerHigh, envelope.peerLow);
        }
    }

    /** Makes a table with no sessions. {@code portMacs} gives a port's address by its index, or zero if it has no link. */
    public Sessions(NextHops nextHops, HostQueues queues, IntToLongFunction portMacs, Runnable wakeSender) {
        this.nextHops = nextHops;
        this.queues = queues;
        this.portMacs = portMacs;
        this.wakeSender = wakeSender;
    }

    /** Starts a session, or gives the one that runs its new timers. */
    public synchronized void set(BfdSpec spec, long controlSession) {
        Watch earlier = find(spec.nextHop().value());
        if (earlier != null
                && earlier.spec.local().equals(spec.local())
                && earlier.spec.peer().equals(spec.peer())) {
            earlier.session.setTimers(spec.timers());
            earlier.controlSession = controlSession;
            earlier.reported = false;
            return;
        }
        if (earlier == null && watches.size() == Limits.MAX_BFD_SESSIONS) {
            throw new RefusedException(
                    Refusal.TABLE_FULL, "the fast path runs " + Limits.MAX_BFD_SESSIONS + " BFD sessions at most");
        }
        int hop = nextHops.acquire(BranchAction.FORWARD, spec.nextHop().value());
        Watch watch =
                new Watch(spec, hop, nextHops.portOf(hop), new Session(newDiscriminator(), spec.timers(), random));
        if (byPeer.getOrDefault(watch.peerKey, earlier) != earlier) {
            nextHops.release(hop);
            throw RefusedException.invalid(
                    "another BFD session has the peer " + spec.peer().getHostAddress());
        }
        if (earlier != null) {
            end(earlier);
        }
        leaving.removeIf(other -> other.peerKey == watch.peerKey);
        watch.controlSession = controlSession;
        watches.add(watch);
        byPeer.put(watch.peerKey, watch);
        publishPeers();
    }

    public synchronized void remove(long nextHopId) {
        Watch watch = find(nextHopId);
        if (watch != null) {
            end(watch);
        }
    }

    /** Ends those that an earlier control process set, and this one has not. */
    public synchronized void sweep(long controlSession) {
        watches.stream()
                .filter(watch -> watch.controlSession != controlSession)
                .toList()
                .forEach(this::end);
    }

    /** For a control process that has heard nothing so far. */
    public synchronized void reportAgain() {
        watches.forEach(watch -> watch.reported = false);
    }

    /** Tells control of each session that has changed. What there is no room for waits for the next call. */
    public synchronized void report(ControlChannel control) {
        for (int i = 0; i < watches.size(); i++) {
            Watch watch = watches.get(i);
            if (!watch.reported && control.canReport()) {
                watch.reported = true;
                control.report(new Event.BfdStatus(
                        watch.spec.nextHop(),
                        watch.state,
                        watch.session.diagnostic(),
                        watch.lost,
                        watch.losses,
                        watch.detectionUs));
            }
        }
    }

    /** Packets from a peer that were malformed, or not for its session. */
    public long discarded() {
        return discarded.get();
    }

    /** Takes what has arrived, runs the timers and sends what is due. Returns whether there is any session. */
    public synchronized boolean poll(long timeNs) {
        nowNs = timeNs;
        // Twice, since a read stops where the ring wraps, and a packet left there could cost its session.
        queues.of(HostClass.BFD).drain(onFrame, FRAMES_PER_POLL);
        queues.of(HostClass.BFD).drain(onFrame, FRAMES_PER_POLL);
        boolean sent = false;
        for (int i = 0; i < watches.size(); i++) {
            Watch watch = watches.get(i);
            watch.session.checkPeer(nowNs);
            note(watch);
            watch.way = NextHops.read(nextHops.address(), watch.hop);
            sent |= transmit(watch);
        }
        for (int i = leaving.size() - 1; i >= 0; i--) {
            Watch watch = leaving.get(i);
            sent |= transmit(watch);
            if (nowNs - watch.goneAtNs > 0) {
                leaving.remove(i);
            }
        }
        if (sent) {
            wakeSender.run();
        }
        return !watches.isEmpty() || !leaving.isEmpty();
    }

    private void receive(int port, long address, int length) {
        long ip = address + Ethernet.HEADER;
        int ipLength = Ip.length(ip, length - Ethernet.HEADER);
        if (ipLength < 0 || !Ip.isUdpTo(ip, ipLength, Ip.BFD_PORT) || !Checksums.isWholeUdp(ip, ipLength)) {
            discarded.incrementAndGet();
            return;
        }
        int offset = Ip.upperOffset(ip, ipLength) + Ip.UDP_HEADER;
        Watch watch = byPeer.get(HostQueues.peerKey(nextHops.portAt(port), Ip.sourceHigh(ip), Ip.sourceLow(ip)));
        if (watch == null
                || !packet.wrap(ip + offset, ipLength - offset).isValid()
                || (packet.yourDiscriminator() != 0 && packet.yourDiscriminator() != watch.session.discriminator)) {
            discarded.incrementAndGet();
            return;
        }
        watch.session.receive(packet, nowNs);
        note(watch);
    }

    private void note(Watch watch) {
        Session session = watch.session;
        if (session.isLost() != watch.lost) {
            watch.lost = session.isLost();
            watch.losses += watch.lost ? 1 : 0;
            nextHops.failover().setSilent(watch.hop, watch.lost);
            watch.reported = false;
        }
        if (session.state() != watch.state || session.detectionUs() != watch.detectionUs) {
            watch.state = session.state();
            watch.detectionUs = session.detectionUs();
            watch.reported = false;
        }
    }

    private boolean transmit(Watch watch) {
        long ownMac = portMacs.applyAsLong(NextHops.port(watch.way));
        packet.wrap(frame.addressOffset() + watch.envelope.payloadOffset(), ControlPacket.BYTES);
        return ownMac != 0
                && NextHops.mac(watch.way) != 0
                && watch.session.transmit(packet, nowNs)
                && queues.fromHost()
                        .offer(
                                NextHops.port(watch.way),
                                frame.addressOffset(),
                                watch.envelope.seal(frame, NextHops.mac(watch.way), ownMac));
    }

    /** RFC 5880 §6.8.16: the peer is told for a detection time, so that it does not take this for a failure. */
    private void end(Watch watch) {
        watches.remove(watch);
        byPeer.remove(watch.peerKey);
        publishPeers();
        watch.session.shutDown();
        watch.goneAtNs = nowNs + watch.session.peersPatienceNs();
        if (leaving.size() < Limits.MAX_BFD_SESSIONS) {
            leaving.add(watch);
        }
        nextHops.failover().setSilent(watch.hop, false);
        nextHops.release(watch.hop);
    }

    private @Nullable Watch find(long nextHopId) {
        return watches.stream()
                .filter(watch -> watch.spec.nextHop().value() == nextHopId)
                .findFirst()
                .orElse(null);
    }

    private int newDiscriminator() {
        return random.ints()
                .filter(number ->
                        number != 0 && watches.stream().noneMatch(watch -> watch.session.discriminator == number))
                .findFirst()
                .orElseThrow();
    }

    private void publishPeers() {
        LongHashSet keys = new LongHashSet();
        watches.forEach(watch -> keys.add(watch.peerKey));
        queues.setBfdPeers(keys);
    }
}
