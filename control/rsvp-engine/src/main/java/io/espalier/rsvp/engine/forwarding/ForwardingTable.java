package io.espalier.rsvp.engine.forwarding;

import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Numbers the changes that go to the host, and hands each answer to the slot that made the change. */
public final class ForwardingTable {
    private final Node node;
    private final Long2ObjectHashMap<Pending> pending = new Long2ObjectHashMap<>();
    private long lastId;

    private record Pending(Slot slot, @Nullable ForwardingEntry entry) {}

    public ForwardingTable(Node node) {
        this.node = node;
    }

    public Slot slot(ForwardingKey key) {
        return new Slot(this, node.timers(), key);
    }

    public void answered(long changeId, boolean accepted) {
        Pending change = pending.remove(changeId);
        if (change != null) {
            if (!accepted) {
                node.count(Counter.FORWARDING_REFUSALS);
            }
            change.slot().answered(change.entry(), accepted);
        }
    }

    void program(Slot slot, ForwardingKey key, @Nullable ForwardingEntry entry) {
        long id = ++lastId;
        pending.put(id, new Pending(slot, entry));
        node.host()
                .program(
                        entry == null
                                ? new ForwardingChange.Remove(id, key)
                                : new ForwardingChange.Install(id, key, entry));
    }
}
