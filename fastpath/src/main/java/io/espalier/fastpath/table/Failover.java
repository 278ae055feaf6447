package io.espalier.fastpath.table;

import io.espalier.shm.RefusedException;
import io.espalier.shm.event.Refusal;
import java.util.BitSet;

/**
 * Decides which next hops have failed, so that their branches use their backups. A change is one store, however many
 * trees there are. A next hop stays failed until control restores it or no branch has a backup for it, since the
 * neighbour may have lost its labels meanwhile. The command thread and the BFD thread both call this.
 */
public final class Failover {
    private static final int NOBODY = -1;

    private final long nextHops;
    private final int[] protectedBranches = new int[NextHops.CAPACITY];
    private final BitSet protectedHops = new BitSet();
    private final BitSet linksUp = new BitSet();
    private final BitSet silentHops = new BitSet();
    private final BitSet unreported = new BitSet();
    private volatile BitSet failed = new BitSet();

    Failover(long nextHops) {
        this.nextHops = nextHops;
    }

    /**
     * The failed next hops, by index. The set never changes. A burst keeps the one with which it was looked up, so that
     * no two workers can disagree and send a packet both ways.
     */
    public BitSet failed() {
        return failed;
    }

    public synchronized void setLink(int portIndex, boolean up) {
        linksUp.set(portIndex, up);
        review();
    }

    /** Says whether BFD has lost the neighbour. */
    public synchronized void setSilent(int index, boolean silent) {
        silentHops.set(index, silent);
        review(index);
    }

    public synchronized boolean protectsAny() {
        return !protectedHops.isEmpty();
    }

    /** For a control process that has heard nothing so far. */
    public synchronized void reportAgain() {
        unreported.or(failed);
    }

    synchronized void review() {
        for (int index = protectedHops.nextSetBit(0); index >= 0; index = protectedHops.nextSetBit(index + 1)) {
            review(index);
        }
    }

    synchronized void review(int index) {
        if (isDown(index)) {
            change(index, true);
        }
    }

    synchronized void force(int index, boolean toBackup) {
        if (!toBackup && failed.get(index) && isDown(index)) {
            throw new RefusedException(Refusal.STILL_DOWN, "the next hop has no link, or BFD has lost it");
        }
        change(index, toBackup);
    }

    /** Counts the branches that have backups for a next hop. */
    synchronized void count(int index, int change) {
        protectedBranches[index] += change;
        protectedHops.set(index, protectedBranches[index] > 0);
        change(index, failed.get(index) || isDown(index));
    }

    /** The index of a next hop whose change control has not been told of, or a negative number. */
    synchronized int takeUnreported() {
        int index = unreported.nextSetBit(0);
        if (index != NOBODY) {
            unreported.clear(index);
        }
        return index;
    }

    synchronized boolean isUnreported(int index) {
        return unreported.get(index);
    }

    private boolean isDown(int index) {
        return silentHops.get(index) || !linksUp.get(NextHops.port(NextHops.read(nextHops, index)));
    }

    private void change(int index, boolean wanted) {
        boolean toBackup = wanted && protectedHops.get(index);
        if (failed.get(index) != toBackup) {
            BitSet next = (BitSet) failed.clone();
            next.set(index, toBackup);
            failed = next;
            unreported.set(index);
        }
    }
}
