package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getShort;
import static org.agrona.UnsafeApi.putInt;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.fastpath.frame.Label;
import io.espalier.shm.EntryDraft;
import java.util.BitSet;

/**
 * The hot bytes of a forwarding entry. Once a table leads to them they do not change.
 *
 * <pre>
 * header  | slot (32) | traffic class (8) | flags (8) | fan-out (16) |
 *         | backups (32) | the session that installed it (32) |
 * branch  | distance to its outer labels (16) | next hop (16) | innermost label (20) | kind (12) |
 * ...
 * backups, each like a branch
 * if there are backups: for each branch, and once more, the number of its first backup, 32 bits each
 * outer labels, 32 bits each
 * </pre>
 */
public final class Entry {
    public static final int BRANCH_BYTES = 8;

    /** The tree starts here. */
    public static final int HEAD = 1 << 16;

    public static final int PIPE = 1 << 17;
    public static final int ETHERNET = 1 << 18;
    public static final int MARKS = 1 << 19;
    public static final int POLICES = 1 << 20;
    public static final int LOOKS_UP_INNER = 1 << 21;

    /** The tree ends here: some branch delivers, or there is none, or control has said so. */
    public static final int LEAF = 1 << 22;

    /** Some branch has backups. */
    public static final int PROTECTED = 1 << 23;

    /** A kind of branch: one label. The kinds above {@link #DELIVER} put on two labels and more. */
    public static final int SWAP = 0;

    public static final int POP = 1;
    public static final int DELIVER = 2;

    static final int HEADER_BYTES = 16;

    private static final int SESSION = 8;
    private static final int BACKUPS = 12;

    private Entry() {}

    public static long header(long entry) {
        return getLong(entry);
    }

    public static int fanOut(long header) {
        return (int) header & 0xFFFF;
    }

    public static boolean has(long header, int anyOfFlags) {
        return (header & anyOfFlags) != 0;
    }

    public static boolean hasOneBranch(long header, int noneOfFlags) {
        return ((int) header & (0xFFFF | noneOfFlags)) == 1;
    }

    public static int trafficClass(long header) {
        return (int) header >>> 24;
    }

    /** Its in-label, or for a head a number above the labels. */
    public static int slot(long header) {
        return (int) (header >>> 32);
    }

    public static long branchAddress(long entry, int index) {
        return entry + HEADER_BYTES + (long) index * BRANCH_BYTES;
    }

    public static int nextHop(long branch) {
        return (int) (branch >>> 32) & 0xFFFF;
    }

    /** As {@link #nextHop}, in one load. */
    public static int nextHopAt(long branchAddress) {
        return getShort(branchAddress + Integer.BYTES) & 0xFFFF;
    }

    /** A branch's next hop and kind, as one number. */
    public static long way(long branch) {
        return branch & (0xFFFFL << 32 | Label.FIELDS);
    }

    /** The {@link #way} of a swap. */
    public static long swapTo(int nextHop) {
        return (long) nextHop << 32 | SWAP;
    }

    public static int kind(long branch) {
        return (int) branch & Label.FIELDS;
    }

    /** In its place in a stack entry, whose other fields are zero. */
    public static int innermostLabel(long branch) {
        return (int) branch & ~Label.FIELDS;
    }

    public static int labelCount(long branch) {
        int kind = kind(branch);
        return kind == SWAP ? 1 : kind <= DELIVER ? 0 : kind - 1;
    }

    /** The address of all but the innermost label, outermost first, each in its place in a stack entry. */
    public static long outerLabels(long branchAddress) {
        return branchAddress + (getLong(branchAddress) >>> 48);
    }

    /** Backups are numbered after the branches. Only for an entry that is {@link #PROTECTED}. */
    public static int firstBackup(long entry, int branch) {
        return getInt(backupIndex(entry) + (long) branch * Integer.BYTES);
    }

    /** Whether the branch gives way to its backups while these next hops have failed. */
    public static boolean isDiverted(long entry, int branch, BitSet failed) {
        return failed.get(nextHop(getLong(branchAddress(entry, branch)))) && backupsOf(entry, branch) > 0;
    }

    /** How many copies a packet makes while these next hops have failed. */
    public static int copies(long entry, BitSet failed) {
        int fanOut = fanOut(header(entry));
        int copies = fanOut;
        if (has(header(entry), PROTECTED) && !failed.isEmpty()) {
            for (int i = 0; i < fanOut; i++) {
                copies += isDiverted(entry, i, failed) ? backupsOf(entry, i) - 1 : 0;
            }
        }
        return copies;
    }

    static int backups(long entry) {
        return getInt(entry + BACKUPS);
    }

    static int backupsOf(long entry, int branch) {
        return backups(entry) == 0 || branch >= fanOut(header(entry))
                ? 0
                : firstBackup(entry, branch + 1) - firstBackup(entry, branch);
    }

    /** The bytes before the outer labels. */
    static int fixedBytes(int fanOut, int backups) {
        return HEADER_BYTES + (fanOut + backups) * BRANCH_BYTES + (backups == 0 ? 0 : (fanOut + 1) * Integer.BYTES);
    }

    static void writeHeader(long entry, int slot, int flags, int trafficClass, int fanOut, long session) {
        putLong(entry, (long) slot << 32 | (long) trafficClass << 24 | flags | fanOut);
        putInt(entry + SESSION, (int) session);
    }

    /** Only once the header is written. */
    static void writeBackups(long entry, EntryDraft draft) {
        putInt(entry + BACKUPS, draft.backups());
        int first = draft.fanOut();
        for (int i = 0; draft.backups() > 0 && i <= draft.fanOut(); first += draft.backupsOf(i++)) {
            putInt(backupIndex(entry) + (long) i * Integer.BYTES, first);
        }
    }

    static boolean isFrom(long entry, long session) {
        return getInt(entry + SESSION) == (int) session;
    }

    static int kindWithLabels(int count) {
        return count == 0 ? POP : count == 1 ? SWAP : count + 1;
    }

    static void writeBranch(long address, int kind, int nextHop, int innermostLabel, long outerLabels) {
        putLong(
                address,
                (outerLabels - address) << 48 | (long) nextHop << 32 | (long) innermostLabel << Label.SHIFT | kind);
    }

    private static long backupIndex(long entry) {
        return branchAddress(entry, fanOut(header(entry)) + backups(entry));
    }
}
