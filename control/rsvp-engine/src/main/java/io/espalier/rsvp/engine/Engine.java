package io.espalier.rsvp.engine;

import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.host.Host;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.status.BandwidthStatus;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.rsvp.engine.status.NeighborStatus;
import java.util.List;

/**
 * One router's RSVP-TE. One thread tells it what has happened, and then calls {@link #poll}, which works out what
 * follows and passes that to the {@link Host}. Times are nanoseconds on any clock that never goes back.
 */
public final class Engine {
    /** What {@link #poll} returns when there is nothing to wait for. */
    public static final long NEVER = Long.MAX_VALUE;

    /** @param seed decides jitter, identifiers and labels; a real router needs a new one at each start */
    public Engine(EngineConfig config, Host host, long seed, long nowNs) {}

    /** Replaces the configuration. What it leaves unchanged is not disturbed. */
    public void configure(EngineConfig config, long nowNs) {}

    /** Takes in a datagram. One that is malformed is counted and dropped. */
    public void receive(IncomingDatagram datagram, long nowNs) {}

    /** Tells of an interface's carrier. An interface is taken to be up until this says otherwise. */
    public void linkChanged(String interfaceName, boolean up, long nowNs) {}

    /** Tells that {@link Host#routeTo} may now give other answers. */
    public void routesChanged() {}

    /** Tells that a forwarding change is in effect. */
    public void forwardingAcknowledged(long changeId) {}

    /** Tells that the forwarding table had no room for a change. */
    public void forwardingRefused(long changeId) {}

    /**
     * Does a bounded amount of the work that is due. Call it after each batch of inputs.
     *
     * @return when to call it again if nothing else happens: {@code nowNs} if work remains, or {@link #NEVER}
     */
    public long poll(long nowNs) {
        return NEVER;
    }

    /** Whether an LSP has this label. */
    public boolean usesLabel(int label) {
        return false;
    }

    public List<LspStatus> lsps(long nowNs) {
        return List.of();
    }

    public List<NeighborStatus> neighbors(long nowNs) {
        return List.of();
    }

    public List<BandwidthStatus> bandwidth() {
        return List.of();
    }

    public long count(Counter counter) {
        return 0;
    }
}
