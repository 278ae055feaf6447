package io.espalier.fastpath.bfd;

import io.espalier.shm.command.BfdTimers;
import io.espalier.shm.event.BfdDiagnostic;
import io.espalier.shm.event.BfdState;
import java.util.SplittableRandom;

/** One session's state machine and timers (RFC 5880 §6.8). It is told the time, and does no I/O. */
final class Session {
    /** RFC 5880 §6.8.3: the shortest interval while a session is not up. */
    private static final int SLOW_US = 1_000_000;

    private static final long NS_PER_US = 1000;

    final int discriminator;

    private final SplittableRandom random;
    private BfdTimers timers;
    private BfdState state = BfdState.DOWN;
    private BfdDiagnostic diagnostic = BfdDiagnostic.NONE;
    private boolean lost;

    // What the packets announce, and what is in force until the peer has confirmed that.
    private int desiredTxUs;
    private int requiredRxUs;
    private int activeTxUs;
    private int activeRxUs;
    private boolean polling;
    private boolean pollSent;

    private int remoteDiscriminator;
    private BfdState remoteState = BfdState.DOWN;
    private boolean remoteDemand;
    private int remoteMultiplier;
    private long remoteTxUs;
    private long remoteRxUs = 1;

    private long heardNs;
    private long sentNs;
    private int jitterPercent;
    private boolean hasNews = true;
    private boolean owesFinal;

    Session(int discriminator, BfdTimers timers, SplittableRandom random) {
        this.discriminator = discriminator;
        this.timers = timers;
        this.random = random;
        announce();
    }

    BfdState state() {
        return state;
    }

    BfdDiagnostic diagnostic() {
        return diagnostic;
    }

    /** Whether the neighbour was there and has gone. One that was never heard, or has left on purpose, is not lost. */
    boolean isLost() {
        return lost;
    }

    /** RFC 5880 §6.8.4. Zero while the peer is not heard. */
    long detectionUs() {
        return remoteDiscriminator == 0 ? 0 : remoteMultiplier * Math.max(activeRxUs, remoteTxUs);
    }

    /** How long the peer goes on waiting for a packet. */
    long peersPatienceNs() {
        return timers.multiplier() * intervalUs() * NS_PER_US;
    }

    void setTimers(BfdTimers latest) {
        timers = latest;
        announce();
    }

    void shutDown() {
        enter(BfdState.ADMIN_DOWN, BfdDiagnostic.ADMIN_DOWN);
    }

    /** RFC 5880 §6.8.6. */
    void receive(ControlPacket packet, long nowNs) {
        remoteDiscriminator = packet.myDiscriminator();
        remoteState = packet.state();
        remoteDemand = packet.has(ControlPacket.DEMAND);
        remoteMultiplier = packet.multiplier();
        remoteTxUs = packet.desiredMinTxUs();
        remoteRxUs = packet.requiredMinRxUs();
        heardNs = nowNs;
        if (pollSent && packet.has(ControlPacket.FINAL)) {
            settle();
            announce();
        }
        if (state != BfdState.ADMIN_DOWN) {
            follow();
            owesFinal |= packet.has(ControlPacket.POLL);
        }
    }

    void checkPeer(long nowNs) {
        if (remoteDiscriminator != 0 && nowNs - heardNs >= detectionUs() * NS_PER_US) {
            remoteDiscriminator = 0;
            // Or a peer that asked for no packets, and then restarted as the passive end, would never get one.
            remoteRxUs = 1;
            if (state == BfdState.INIT || state == BfdState.UP) {
                lost |= state == BfdState.UP;
                enter(BfdState.DOWN, BfdDiagnostic.DETECTION_TIME_EXPIRED);
            }
        }
    }

    /** RFC 5880 §6.8.7. Returns whether it has written a packet to send. */
    boolean transmit(ControlPacket packet, long nowNs) {
        int flags;
        if (owesFinal) {
            owesFinal = false;
            flags = ControlPacket.FINAL;
        } else if (hasNews || (isPeriodic() && nowNs - sentNs >= intervalUs() * NS_PER_US * jitterPercent / 100)) {
            hasNews = false;
            sentNs = nowNs;
            // The thread may wake late, so the top of the range is left out.
            jitterPercent = random.nextInt(75, 90);
            pollSent = polling;
            flags = polling ? ControlPacket.POLL : 0;
        } else {
            return false;
        }
        packet.head(state, diagnostic.code(), flags, timers.multiplier())
                .discriminators(discriminator, remoteDiscriminator)
                .intervals(desiredTxUs, requiredRxUs);
        return true;
    }

    private void follow() {
        if (remoteState == BfdState.ADMIN_DOWN || (remoteState == BfdState.DOWN && state == BfdState.UP)) {
            // RFC 5882 §3.2: a session that is taken down on purpose says nothing about the path.
            lost = remoteState == BfdState.DOWN;
            if (state != BfdState.DOWN) {
                enter(BfdState.DOWN, BfdDiagnostic.NEIGHBOR_DOWN);
            }
        } else if (state == BfdState.DOWN && remoteState == BfdState.DOWN) {
            enter(BfdState.INIT, diagnostic);
        } else if (state == BfdState.DOWN
                ? remoteState == BfdState.INIT
                : state == BfdState.INIT && remoteState != BfdState.DOWN) {
            lost = false;
            enter(BfdState.UP, BfdDiagnostic.NONE);
        }
    }

    private void enter(BfdState next, BfdDiagnostic why) {
        state = next;
        diagnostic = why;
        hasNews = true;
        announce();
    }

    /** RFC 5880 §6.8.3: a change that could cost a packet waits for the Final, and a second change for the first. */
    private void announce() {
        if (state != BfdState.UP) {
            desiredTxUs = Math.max(SLOW_US, timers.transmitUs());
            requiredRxUs = timers.receiveUs();
            settle();
        } else if (!polling && (desiredTxUs != timers.transmitUs() || requiredRxUs != timers.receiveUs())) {
            desiredTxUs = timers.transmitUs();
            requiredRxUs = timers.receiveUs();
            activeTxUs = Math.min(activeTxUs, desiredTxUs);
            activeRxUs = Math.max(activeRxUs, requiredRxUs);
            polling = true;
        }
    }

    private void settle() {
        polling = false;
        pollSent = false;
        activeTxUs = desiredTxUs;
        activeRxUs = requiredRxUs;
    }

    private boolean isPeriodic() {
        boolean onDemand = remoteDemand && state == BfdState.UP && remoteState == BfdState.UP;
        return remoteRxUs != 0 && (polling || !onDemand);
    }

    private long intervalUs() {
        return Math.max(activeTxUs, remoteRxUs);
    }
}
