package io.espalier.rsvp.engine.reduction;

import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.engine.neighbor.HeardState;
import java.util.LinkedHashSet;
import java.util.Set;
import org.agrona.collections.Long2ObjectHashMap;

/** One neighbour's state by message ID. A Resv with several flows gives one ID to several pieces of state. */
final class HeardIndex {
    private final Long2ObjectHashMap<HeardState> first = new Long2ObjectHashMap<>();
    private final Long2ObjectHashMap<Set<HeardState>> further = new Long2ObjectHashMap<>();

    void add(MessageId id, HeardState state) {
        long key = key(id.epoch(), id.identifier());
        if (first.putIfAbsent(key, state) != null) {
            further.computeIfAbsent(key, unused -> new LinkedHashSet<>()).add(state);
        }
    }

    void remove(MessageId id, HeardState state) {
        long key = key(id.epoch(), id.identifier());
        Set<HeardState> others = further.get(key);
        if (!first.remove(key, state) && others != null && others.remove(state) && others.isEmpty()) {
            further.remove(key);
        }
    }

    /** Refreshes what an ID stands for, and tells whether there was anything. */
    boolean refresh(int epoch, int identifier) {
        long key = key(epoch, identifier);
        HeardState state = first.get(key);
        Set<HeardState> others = further.get(key);
        if (state != null) {
            state.refreshed();
        }
        if (others != null) {
            others.forEach(HeardState::refreshed);
        }
        return state != null || others != null;
    }

    private static long key(int epoch, int identifier) {
        return (long) epoch << Integer.SIZE | Integer.toUnsignedLong(identifier);
    }
}
