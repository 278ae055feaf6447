package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putInt;
import static org.agrona.UnsafeApi.putIntRelease;

import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.frame.Label;
import io.espalier.shm.BranchAction;
import io.espalier.shm.CommandHandler;
import io.espalier.shm.EntryDraft;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.event.Refusal;
import java.util.Arrays;

/** The table from a slot to its {@link Entry}: one 32-bit offset for every label, and for every tree that starts here. */
public final class Trees implements AutoCloseable {
    static final int SLOTS = HeadSlots.FIRST + HeadSlots.CAPACITY;

    private final Arena arena;
    private final NextHops nextHops;
    private final HeadSlots heads;
    private final TreeCounters counters;
    private final Pages slotPages = Pages.huge((long) SLOTS * Integer.BYTES);
    private final long slots = slotPages.address();
    private final long base;
    private final int[] acquiredHops = new int[Limits.MAX_FAN_OUT + Limits.MAX_BACKUPS];
    private int size;

    Trees(Arena arena, NextHops nextHops, HeadSlots heads, TreeCounters counters) {
        this.arena = arena;
        this.nextHops = nextHops;
        this.heads = heads;
        this.counters = counters;
        base = arena.base();
    }

    /** The entry's address, or zero. It stays valid until the worker announces a later epoch. */
    public long find(int slot) {
        // The entry is read through this offset, and no processor lets a dependent load overtake.
        int offset = getInt(slots + (long) slot * Integer.BYTES);
        return offset == 0 ? 0 : base + offset;
    }

    /** The entry's address, or without one some other that may be read. It takes no branch. */
    public long readable(int slot) {
        return base + getInt(slots + (long) slot * Integer.BYTES);
    }

    /** Every entry lies less than 2 GiB after this address. */
    public long base() {
        return base;
    }

    /** Whether the entry's policer lets a packet through. */
    public boolean admit(long entry, int bytes, long nowNs) {
        return Policer.admit(arena.cold(entry), bytes, nowNs);
    }

    public void install(EntryDraft draft, long session) {
        boolean inner = draft.fanOut() == 1 && draft.action(0) == BranchAction.LOOK_UP_INNER;
        int fanOut = inner ? 0 : draft.fanOut();
        int slot = draft.key() < 0 ? heads.acquire(draft.key()) : (int) draft.key();
        int acquired = 0;
        int block;
        try {
            for (; acquired < fanOut + draft.backups(); acquired++) {
                acquiredHops[acquired] = nextHops.acquire(draft.action(acquired), draft.target(acquired));
            }
            block = arena.allocate(bytesOf(draft, fanOut));
        } catch (RefusedException e) {
            Arrays.stream(acquiredHops, 0, acquired).forEach(nextHops::release);
            releaseSlot(slot);
            throw e;
        }
        long entry = base + block;
        long earlier = find(slot);
        int flags = flagsOf(draft) | writeBranches(entry, draft, fanOut) | (inner ? Entry.LOOKS_UP_INNER : 0);
        Entry.writeHeader(entry, slot, flags, Math.max(0, draft.trafficClass()), fanOut, session);
        Entry.writeBackups(entry, draft);
        countProtection(entry, 1);
        Policer.write(
                arena.cold(entry), draft.bitsPerSecond(), draft.burstBytes(), earlier == 0 ? 0 : arena.cold(earlier));
        counters.carryOver(entry, earlier);
        size++;
        replace(slot, block);
    }

    public void remove(long key) {
        if (entryOf(key) != 0) {
            replace(slotOf(key), 0);
        }
    }

    public void read(long key, CommandHandler.CountsWriter to) {
        long entry = entryOf(key);
        if (entry == 0) {
            throw new RefusedException(Refusal.NOT_FOUND, "the fast path has no such entry");
        }
        counters.read(entry, to);
    }

    /** A worker may see an old figure. */
    public int size() {
        return size;
    }

    void sweep(long session) {
        for (int slot = 0; slot < SLOTS; slot++) {
            long entry = find(slot);
            if (entry != 0 && !Entry.isFrom(entry, session)) {
                replace(slot, 0);
            }
        }
    }

    @Override
    public void close() {
        slotPages.close();
    }

    private int slotOf(long key) {
        return key < 0 ? heads.find(key) : key <= Limits.MAX_LABEL ? (int) key : HeadSlots.NONE;
    }

    private long entryOf(long key) {
        int slot = slotOf(key);
        return slot == HeadSlots.NONE ? 0 : find(slot);
    }

    /** This one store is the update: a packet sees the whole of the old entry or the whole of the new. */
    private void replace(int slot, int block) {
        long earlier = find(slot);
        putIntRelease(null, slots + (long) slot * Integer.BYTES, block);
        if (earlier != 0) {
            countProtection(earlier, -1);
            for (int i = 0; i < Entry.fanOut(Entry.header(earlier)) + Entry.backups(earlier); i++) {
                nextHops.release(Entry.nextHop(getLong(Entry.branchAddress(earlier, i))));
            }
            releaseSlot(slot);
            arena.retire((int) (earlier - base));
            size--;
        }
    }

    private void countProtection(long entry, int change) {
        for (int i = 0; Entry.backups(entry) > 0 && i < Entry.fanOut(Entry.header(entry)); i++) {
            if (Entry.backupsOf(entry, i) > 0) {
                nextHops.failover().count(Entry.nextHop(getLong(Entry.branchAddress(entry, i))), change);
            }
        }
    }

    private void releaseSlot(int slot) {
        if (slot >= HeadSlots.FIRST) {
            heads.release(slot);
        }
    }

    private static int bytesOf(EntryDraft draft, int fanOut) {
        int bytes = Entry.fixedBytes(fanOut, draft.backups());
        for (int i = 0; i < fanOut + draft.backups(); i++) {
            bytes += Math.max(0, draft.labelCount(i) - 1) * Label.BYTES;
        }
        return bytes;
    }

    private static int flagsOf(EntryDraft draft) {
        return (draft.key() < 0 ? Entry.HEAD : 0)
                | (draft.ttlMode() == Treatment.TtlMode.PIPE ? Entry.PIPE : 0)
                | (draft.payload() == Treatment.Payload.ETHERNET ? Entry.ETHERNET : 0)
                | (draft.trafficClass() != Treatment.KEEP_CLASS ? Entry.MARKS : 0)
                | (draft.backups() > 0 ? Entry.PROTECTED : 0)
                | (draft.bitsPerSecond() > 0 ? Entry.POLICES : 0);
    }

    /** Returns the flags that the branches call for. */
    private int writeBranches(long entry, EntryDraft draft, int fanOut) {
        int flags = fanOut == 0 || draft.isBud() ? Entry.LEAF : 0;
        long outer = entry + Entry.fixedBytes(fanOut, draft.backups());
        for (int i = 0; i < fanOut + draft.backups(); i++) {
            int labels = draft.labelCount(i);
            boolean delivers = draft.action(i) == BranchAction.DELIVER;
            flags |= delivers ? Entry.LEAF : 0;
            Entry.writeBranch(
                    Entry.branchAddress(entry, i),
                    delivers ? Entry.DELIVER : Entry.kindWithLabels(labels),
                    acquiredHops[i],
                    labels == 0 ? 0 : draft.label(i, labels - 1),
                    outer);
            for (int position = 0; position < labels - 1; position++) {
                putInt(outer, draft.label(i, position) << Label.SHIFT);
                outer += Label.BYTES;
            }
        }
        return flags;
    }
}
