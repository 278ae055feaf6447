package io.espalier.rsvp.engine.forwarding;

import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.time.Timers;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One key of the forwarding table: what was last asked for, and what the host has acknowledged. */
public final class Slot extends Timer {
    private static final long RETRY_NS = Duration.ofSeconds(1).toNanos();

    private final ForwardingTable table;
    private final Timers timers;
    private final ForwardingKey key;
    private Runnable onAnswer = () -> {};
    private @Nullable Legacy legacy;
    private @Nullable ForwardingEntry derived;
    private @Nullable ForwardingEntry requested;
    private @Nullable ForwardingEntry installed;
    private int unanswered;
    private boolean refused;

    Slot(ForwardingTable table, Timers timers, ForwardingKey key) {
        this.table = table;
        this.timers = timers;
        this.key = key;
    }

    /** Asks for an entry, unless it is the one last asked for. A refused entry is asked for again after a while. */
    public void set(ForwardingEntry entry, Runnable answerListener) {
        onAnswer = answerListener;
        request(entry);
    }

    public void clear() {
        onAnswer = () -> {};
        request(null);
    }

    /** The next entry is another LSP's, and no copy from before a restart may stay beside it. */
    public void changeLsp() {
        if (legacy != null) {
            legacy.abandon();
        }
    }

    /** The LSP has backups, so a copy from before a restart and a new one may be two ways to the same leaves. */
    public void expectBackups() {
        if (legacy != null) {
            legacy.forbidMixing();
        }
    }

    public @Nullable ForwardingEntry requested() {
        return requested;
    }

    /** The entry that the host is known to have. */
    public @Nullable ForwardingEntry installed() {
        return installed;
    }

    /** Whether the host has the entry last asked for. */
    public boolean isSettled() {
        return unanswered == 0 && !refused;
    }

    /** Whether the host had no room for the entry last asked for. */
    public boolean isRefused() {
        return refused;
    }

    void inherit(Legacy entry) {
        legacy = entry;
    }

    /** Asks for the entry again, if what is inherited has changed it. */
    void reconsider() {
        request(derived);
    }

    /** Leaves only what has been derived. */
    void disinherit() {
        boolean untouched = legacy != null && !legacy.isClaimed();
        legacy = null;
        if (untouched) {
            program();
        } else {
            reconsider();
        }
    }

    void answered(@Nullable ForwardingEntry entry, boolean accepted) {
        unanswered--;
        if (accepted) {
            installed = entry;
        } else if (unanswered == 0) {
            refused = true;
            timers.set(this, RETRY_NS);
        }
        onAnswer.run();
    }

    @Override
    protected void expire() {
        program();
    }

    private void request(@Nullable ForwardingEntry wanted) {
        derived = wanted;
        ForwardingEntry entry = legacy == null ? wanted : legacy.around(wanted);
        if (!Objects.equals(entry, requested)) {
            requested = entry;
            program();
        }
    }

    private void program() {
        timers.cancel(this);
        refused = false;
        unanswered++;
        table.program(this, key, requested);
    }
}
