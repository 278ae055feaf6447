package io.espalier.rsvp.engine.reduction;

import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.engine.neighbor.HeardState;
import java.util.LinkedHashSet;
import java.util.Set;
import org.agrona.collections.Long2ObjectHashMap;

/** One neighbour's state by message ID. A Resv with several flows gives one ID to several pieces of state. */
final class HeardIndex {
    private final Long2ObjectHashMap<Set<HeardState>> byId = new Long2ObjectHashMap<>();

    void add(MessageId id, HeardState state) {
        long key = key(id.epoch(), id.identifier());
        Set<HeardState> states = byId.get(key);
        if (states == null) {
            byId.put(key, Set.of(state));
        } else {
            Set<HeardState> several = states instanceof LinkedHashSet ? states : new LinkedHashSet<>(states);
            several.add(state);
            byId.put(key, several);
        }
    }

    void remove(MessageId id, HeardState state) {
        long key = key(id.epoch(), id.identifier());
        Set<HeardState> states = byId.get(key);
        if (states != null && states.size() > 1) {
            states.remove(state);
        } else {
            byId.remove(key);
        }
    }

    /** Refreshes what an ID stands for, and tells whether there was anything. */
    boolean refresh(int epoch, int identifier) {
        Set<HeardState> states = byId.get(key(epoch, identifier));
        if (states == null) {
            return false;
        }
        states.forEach(HeardState::refreshed);
        return true;
    }

    private static long key(int epoch, int identifier) {
        return (long) epoch << Integer.SIZE | Integer.toUnsignedLong(identifier);
    }
}
