package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;

import io.espalier.fastpath.frame.Label;
import io.espalier.shm.BranchAction;
import io.espalier.shm.CommandHandler;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.event.Event;

/** Reads the tables back for control, a page at a time and with no allocation. Next hops come first, then entries. */
final class Inventory {
    /** A page holds up other commands for about a millisecond. */
    private static final int ITEMS_PER_PAGE = 2048;

    private static final int END = NextHops.CAPACITY + Trees.SLOTS;

    private final Arena arena;
    private final NextHops nextHops;
    private final Trees trees;
    private final HeadSlots heads;

    Inventory(Arena arena, NextHops nextHops, Trees trees, HeadSlots heads) {
        this.arena = arena;
        this.nextHops = nextHops;
        this.trees = trees;
        this.heads = heads;
    }

    long read(long from, CommandHandler.TableWriter to) {
        if (from < 0 || from > END) {
            throw RefusedException.invalid("the table has no position " + from);
        }
        int position = (int) from;
        for (int items = 0; position < END; position++) {
            boolean hop = position < NextHops.CAPACITY;
            if (hop ? !nextHops.isSet(position) : trees.find(position - NextHops.CAPACITY) == 0) {
                continue;
            }
            if (items++ == ITEMS_PER_PAGE || !to.hasRoom()) {
                return position;
            }
            if (hop) {
                nextHops.describe(position, to);
            } else {
                describe(trees.find(position - NextHops.CAPACITY), to);
            }
        }
        return Event.TablePage.END;
    }

    private void describe(long entry, CommandHandler.TableWriter to) {
        long header = Entry.header(entry);
        int slot = Entry.slot(header);
        boolean inner = Entry.has(header, Entry.LOOKS_UP_INNER);
        int fanOut = inner ? 1 : Entry.fanOut(header);
        to.beginEntry(Entry.has(header, Entry.HEAD) ? heads.keyOf(slot) : slot, fanOut, Entry.backups(entry));
        to.treatment(
                Entry.has(header, Entry.ETHERNET) ? Treatment.Payload.ETHERNET : Treatment.Payload.IP,
                Entry.has(header, Entry.PIPE) ? Treatment.TtlMode.PIPE : Treatment.TtlMode.UNIFORM,
                Entry.has(header, Entry.MARKS) ? Entry.trafficClass(header) : Treatment.KEEP_CLASS,
                Policer.bitsPerSecond(arena.cold(entry)),
                Policer.burstBytes(arena.cold(entry)),
                Entry.has(header, Entry.LEAF) && onlyForwards(entry));
        if (inner) {
            to.branch(BranchAction.LOOK_UP_INNER, 0, 0, 0);
        }
        for (int i = 0; i < Entry.fanOut(header) + Entry.backups(entry); i++) {
            long address = Entry.branchAddress(entry, i);
            long branch = getLong(address);
            int labels = Entry.labelCount(branch);
            to.branch(
                    Entry.kind(branch) == Entry.DELIVER ? BranchAction.DELIVER : BranchAction.FORWARD,
                    nextHops.idOf(Entry.nextHop(branch)),
                    Entry.backupsOf(entry, i),
                    labels);
            for (long position = 0; position < labels; position++) {
                to.label(Label.value(
                        position == labels - 1
                                ? Entry.innermostLabel(branch)
                                : getInt(Entry.outerLabels(address) + position * Label.BYTES)));
            }
        }
        to.endEntry();
    }

    private static boolean onlyForwards(long entry) {
        int fanOut = Entry.fanOut(Entry.header(entry));
        for (int i = 0; i < fanOut; i++) {
            if (Entry.kind(getLong(Entry.branchAddress(entry, i))) == Entry.DELIVER) {
                return false;
            }
        }
        return fanOut > 0;
    }
}
