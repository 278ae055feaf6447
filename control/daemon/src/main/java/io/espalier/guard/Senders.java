package io.espalier.guard;

import io.espalier.address.IpAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What is known of the routers whose messages have had a right digest. Nobody else leaves a trace here. */
final class Senders {
    private static final int MOST_KNOWN = 16_384;
    private static final int MOST_CHALLENGED = 1024;
    private static final long CHALLENGE_AGAIN_NS = Duration.ofMillis(200).toNanos();

    /** RFC 2747 §2.2 */
    record Association(IpAddress sender, Key.Name key) {
        String text() {
            return sender + " " + key.id() + " " + key.chain();
        }
    }

    private record Asked(long cookie, long atNs) {}

    private final Sequences sequences;
    private final SecureRandom random = new SecureRandom();
    // Least recently heard first.
    private final Map<Association, ReplayWindow> windows = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Association, Asked> challenged = new LinkedHashMap<>();
    private final Set<Association> unsaved = new HashSet<>();

    Senders(Sequences sequences) {
        this.sequences = sequences;
    }

    /** Says which counter the message falls under. */
    GuardCounter judge(Association from, long sequence, boolean needsHandshake, int windowSize) {
        ReplayWindow window = windows.get(from);
        if (window == null) {
            if (needsHandshake) {
                return GuardCounter.DROPPED_AWAITING_HANDSHAKE;
            }
            window = open(from, sequences.highestOf(from.text()).orElse(sequence - 1));
        }
        if (!window.accept(sequence, windowSize)) {
            return GuardCounter.DROPPED_REPLAYED;
        }
        if (needsHandshake) {
            // The sender has not fallen behind after all, and a response that was held back must not rewind the window.
            challenged.remove(from);
        } else {
            unsaved.add(from);
        }
        return GuardCounter.AUTHENTICATED;
    }

    /** The challenge to send, unless one has only just gone out. It stays the same until it is answered. */
    Optional<RawMessage.Challenge> challenge(Association to, long nowNs) {
        Asked before = challenged.get(to);
        if (before != null && nowNs - before.atNs() < CHALLENGE_AGAIN_NS) {
            return Optional.empty();
        }
        long cookie = before != null ? before.cookie() : random.nextLong();
        challenged.put(to, new Asked(cookie, nowNs));
        trim(challenged, MOST_CHALLENGED);
        return Optional.of(new RawMessage.Challenge(to.key().id(), cookie));
    }

    /** RFC 2747 §4.3: returns whether this answers the challenge, and so gives the sender's present number. */
    boolean answered(Association from, RawMessage.Challenge challenge, long sequence) {
        Asked asked = challenged.get(from);
        if (asked == null
                || !challenge.equals(new RawMessage.Challenge(from.key().id(), asked.cookie()))) {
            return false;
        }
        challenged.remove(from);
        open(from, sequence);
        return true;
    }

    void save() {
        for (Association association : unsaved) {
            ReplayWindow window = windows.get(association);
            if (window != null
                    && (sequences.size() < MOST_KNOWN
                            || sequences.highestOf(association.text()).isPresent())) {
                sequences.remember(association.text(), window.highest());
            }
        }
        unsaved.clear();
    }

    private ReplayWindow open(Association from, long floor) {
        ReplayWindow window = new ReplayWindow(floor);
        windows.put(from, window);
        trim(windows, MOST_KNOWN);
        return window;
    }

    private static void trim(Map<Association, ?> map, int most) {
        if (map.size() > most) {
            map.remove(map.keySet().iterator().next());
        }
    }
}
