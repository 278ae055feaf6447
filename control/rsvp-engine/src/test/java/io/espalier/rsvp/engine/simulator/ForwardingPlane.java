package io.espalier.rsvp.engine.simulator;

import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Inheritance;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** A router's forwarding table, which takes changes in order and may be full. */
public final class ForwardingPlane {
    private final Map<ForwardingKey, ForwardingEntry> entries = new HashMap<>();
    private int capacity = Integer.MAX_VALUE;
    private int copies;
    private long changes;

    public Map<ForwardingKey, ForwardingEntry> entries() {
        return Collections.unmodifiableMap(entries);
    }

    /** How many changes it has been asked for. */
    public long changes() {
        return changes;
    }

    /** Limits the copies in all entries together; a delivery counts as one. */
    public void limitTo(int mostCopies) {
        capacity = mostCopies;
    }

    boolean apply(ForwardingChange change) {
        changes++;
        ForwardingEntry entry = change instanceof ForwardingChange.Install install ? install.entry() : null;
        int growth = size(entry) - size(entries.get(change.key()));
        if (growth > 0 && copies + growth > capacity) {
            return false;
        }
        copies += growth;
        entries.compute(change.key(), (key, old) -> entry);
        return true;
    }

    /** The table as a new control process reads it back. */
    Map<ForwardingKey, Inheritance.Entry> readBack() {
        Map<ForwardingKey, Inheritance.Entry> table = new LinkedHashMap<>();
        entries.forEach((key, entry) -> table.put(key, new Inheritance.Entry(entry.copies(), entry.deliver())));
        return table;
    }

    void clear() {
        entries.clear();
        copies = 0;
    }

    private static int size(ForwardingEntry entry) {
        return entry == null ? 0 : entry.copies().size() + (entry.deliver() ? 1 : 0);
    }
}
