package io.espalier.daemon;

import io.espalier.shm.event.Event.PortStatus;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides when an interface counts as down. Host interfaces vanish with their fast path, while the neighbours see
 * nothing amiss; if that passed for a loss of carrier, every tree would have to be signalled again.
 */
final class Carriers {
    /** What is known of an interface now. */
    enum Sign {
        UP,
        /** The fast path says so. */
        PORT_DOWN,
        /** Only Linux says so. */
        HOST_DOWN;

        /** The fast path's word comes first, since Linux may hold the news of a lost carrier back for a second. */
        static Sign of(@Nullable PortStatus port, boolean hostUp) {
            if (port != null && !port.up()) {
                return PORT_DOWN;
            }
            return port != null && hostUp ? UP : HOST_DOWN;
        }
    }

    /** Long enough to learn that the fast path has ended. */
    static final Duration DOUBT = Duration.ofMillis(300);

    static final Duration TO_RESTART = Duration.ofSeconds(10);

    private final Set<String> up = new HashSet<>();
    private final Map<String, Long> doubtedSinceNs = new HashMap<>();
    private final Set<String> awaitingFastPath = new HashSet<>();
    private long restartOverNs;

    void fastPathEnded(long nowNs) {
        if (awaitingFastPath.isEmpty()) {
            restartOverNs = nowNs + TO_RESTART.toNanos();
        }
        awaitingFastPath.addAll(up);
    }

    /** Takes in a sign, and tells whether it changes {@link #isUp}. */
    boolean update(String name, Sign sign, long nowNs) {
        if (sign != Sign.UP && up.contains(name)) {
            long sinceNs = doubtedSinceNs.computeIfAbsent(name, unused -> nowNs);
            boolean restarting = awaitingFastPath.contains(name) && nowNs < restartOverNs;
            if (restarting || (sign == Sign.HOST_DOWN && nowNs - sinceNs < DOUBT.toNanos())) {
                return false;
            }
        }
        doubtedSinceNs.remove(name);
        awaitingFastPath.remove(name);
        return sign == Sign.UP ? up.add(name) : up.remove(name);
    }

    void keepOnly(Set<String> configured) {
        up.retainAll(configured);
        doubtedSinceNs.keySet().retainAll(configured);
        awaitingFastPath.retainAll(configured);
    }

    boolean isUp(String name) {
        return up.contains(name);
    }

    /** Whether an interface is taken to be up against the signs. The routing table is then not to be believed either. */
    boolean isInDoubt() {
        return !doubtedSinceNs.isEmpty();
    }
}
