package io.espalier.rsvp.engine.forwarding;

import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import java.util.LinkedHashMap;
import java.util.Map;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Numbers the changes that go to the host, and hands each answer to the slot that made the change. */
public final class ForwardingTable {
    private final Node node;
    private final Long2ObjectHashMap<Pending> pending = new Long2ObjectHashMap<>();
    private final Map<ForwardingKey, Inherited> inherited = new LinkedHashMap<>();
    private long lastId;

    private record Inherited(Slot slot, Legacy legacy) {}

    private record Pending(Slot slot, @Nullable ForwardingEntry entry) {}

    public ForwardingTable(Node node) {
        this.node = node;
    }

    public Slot slot(ForwardingKey key) {
        Inherited old = inherited.get(key);
        return old != null ? old.slot() : new Slot(this, node.timers(), key);
    }

    /** Takes over an entry that the host has from before a restart. */
    public void inherit(ForwardingKey key, Inheritance.Entry entry) {
        Inherited old = new Inherited(slot(key), new Legacy(entry));
        old.slot().inherit(old.legacy());
        inherited.put(key, old);
    }

    /**
     * Lets inherited entries age. It is called about once a second.
     *
     * @param gathered whether neighbours have had time to tell all that they know
     */
    public void age(boolean gathered) {
        for (Inherited old : inherited.values()) {
            if (old.legacy().tick(gathered)) {
                old.slot().reconsider();
            }
        }
    }

    /** Sweeps out whatever is inherited and has not been signalled again. */
    public void settle() {
        for (Inherited old : inherited.values()) {
            node.count(old.legacy().isClaimed() ? Counter.ENTRIES_RECOVERED : Counter.ENTRIES_SWEPT);
            old.slot().disinherit();
        }
        inherited.clear();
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
