package io.espalier.guard;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Keys that take over from one another (RFC 2747 §5.1). A chain without keys lets nothing in or out. */
record KeyChain(List<Key> keys) {
    static final KeyChain EMPTY = new KeyChain(List.of());

    /** Of the keys that may send now, the one that began last, or on a tie the first. */
    Optional<Key> forSending(Instant now) {
        return keys.stream()
                .filter(key -> key.lifetime().holds(now)
                        && !now.isBefore(key.lifetime().sendFrom()))
                .max(Comparator.comparing(key -> key.lifetime().sendFrom()))
                .or(() -> lastToEnd(now));
    }

    Optional<Key> accepting(long id, Instant now) {
        return keys.stream()
                .filter(key -> key.name().id() == id)
                .filter(key -> key.lifetime().holds(now) || forSending(now).equals(Optional.of(key)))
                .findFirst();
    }

    /** Whether it has no key within its lifetime to sign with. */
    boolean hasLapsed(Instant now) {
        return forSending(now).filter(key -> key.lifetime().holds(now)).isEmpty();
    }

    /** RFC 2747 §5.3: the last key lives on, since neither going without nor stopping will do. */
    private Optional<Key> lastToEnd(Instant now) {
        return keys.stream()
                .filter(key -> !now.isBefore(key.lifetime().end()))
                .max(Comparator.comparing(key -> key.lifetime().end()));
    }
}
