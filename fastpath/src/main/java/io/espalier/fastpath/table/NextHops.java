package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putLongRelease;

import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.shm.BranchAction;
import io.espalier.shm.CommandHandler;
import io.espalier.shm.ControlChannel;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import org.agrona.collections.Long2LongHashMap;

/**
 * Where branches lead. A next hop is one word, so one store changes it for every tree that uses it.
 *
 * <pre>
 * | port index (16) | MAC address in wire order, zero while unresolved (48) |
 * </pre>
 *
 * <p>Branches that deliver on a port share a next hop too, whose id is the port's.
 */
public final class NextHops implements AutoCloseable {
    /** The port index of a next hop whose port is not open. */
    public static final int NO_PORT = Limits.MAX_PORTS;

    /** The spare room is for deliveries, and for removed next hops that branches still name. */
    static final int CAPACITY = 2 * Limits.MAX_NEXT_HOPS;

    private static final long NOT_SET = -1;

    private final Grace grace;
    private final Pages words = Pages.of((long) CAPACITY * Long.BYTES);
    private final Long2LongHashMap indexById = new Long2LongHashMap(2 * CAPACITY, 0.6f, -1);
    private final Long2LongHashMap portIndexes = new Long2LongHashMap(NO_PORT);
    private final Numbers indexes;
    private final long[] ids = new long[CAPACITY];
    private final long[] ports = new long[CAPACITY];
    private final long[] sessions = new long[CAPACITY];
    private final int[] uses = new int[CAPACITY];
    private final AtomicLongArray portsByIndex = new AtomicLongArray(NO_PORT + 1);
    private final Failover failover = new Failover(words.address());
    private int setCount;

    NextHops(Grace grace) {
        this.grace = grace;
        indexes = new Numbers(CAPACITY, grace, "next hops");
        Arrays.fill(sessions, NOT_SET);
    }

    /** The address that a worker gives to {@link #read}. */
    public long address() {
        return words.address();
    }

    public static long read(long address, int index) {
        return getLong(address + (long) index * Long.BYTES);
    }

    public static int port(long nextHop) {
        return (int) (nextHop >>> 48);
    }

    /** In wire order, or zero. */
    public static long mac(long nextHop) {
        return nextHop & Ethernet.ADDRESS_MASK;
    }

    public Failover failover() {
        return failover;
    }

    /** The word of a next hop that has been set. */
    public long find(long id) {
        return read(address(), indexOf(id));
    }

    /** The digest of the name of a next hop's port. */
    public long portOf(int index) {
        return ports[index];
    }

    /** The digest of the name of the port that last had this index. Any thread may ask. */
    public long portAt(int portIndex) {
        return portsByIndex.get(portIndex);
    }

    public void switchTo(long id, boolean backups) {
        failover.force(indexOf(id), backups);
    }

    /** Tells control of the next hops that have been switched, as far as there is room. */
    public void report(ControlChannel control) {
        while (control.canReport()) {
            int index = failover.takeUnreported();
            if (index < 0) {
                return;
            }
            control.report(new Event.NextHopSwitched(
                    new NextHopId(ids[index]), failover.failed().get(index)));
            dropIfUnused(index);
        }
    }

    public void set(long id, long port, long mac, long session) {
        int index = (int) indexById.get(id);
        if (index < 0 || sessions[index] == NOT_SET) {
            if (setCount == Limits.MAX_NEXT_HOPS) {
                throw Numbers.full(Limits.MAX_NEXT_HOPS, "next hops");
            }
            index = index < 0 ? add(id) : index;
            setCount++;
        }
        // A new control process may not know the address yet, and that must cost no packet.
        long known = ports[index] == port ? mac(read(address(), index)) : 0;
        sessions[index] = session;
        ports[index] = port;
        write(index, mac == 0 ? known : Ethernet.wireOrder(mac));
        failover.review(index);
    }

    public void remove(long id) {
        int index = (int) indexById.get(id);
        if (index >= 0 && sessions[index] != NOT_SET) {
            sessions[index] = NOT_SET;
            setCount--;
            write(index, 0);
            dropIfUnused(index);
        }
    }

    /** Points a port's next hops at its index, or at {@link #NO_PORT}, and waits until the workers see that. */
    public void bind(long port, int portIndex) {
        if (portIndex == NO_PORT) {
            portIndexes.remove(port);
        } else {
            portIndexes.put(port, portIndex);
            portsByIndex.set(portIndex, port);
        }
        for (int index = 0; index < CAPACITY; index++) {
            if (ports[index] == port) {
                write(index, mac(read(address(), index)));
            }
        }
        failover.review();
        grace.await();
    }

    public int size() {
        return setCount;
    }

    /** Takes a use of the next hop that a branch or a BFD session names. */
    public int acquire(BranchAction action, long target) {
        int index = action == BranchAction.FORWARD ? indexOf(target) : (int) indexById.get(target);
        if (index < 0) {
            index = add(target);
            ports[index] = target;
            write(index, Ethernet.ADDRESS_MASK);
        }
        uses[index]++;
        return index;
    }

    public void release(int index) {
        uses[index]--;
        dropIfUnused(index);
    }

    boolean isSet(int index) {
        return sessions[index] != NOT_SET;
    }

    long idOf(int index) {
        return ids[index];
    }

    void describe(int index, CommandHandler.TableWriter to) {
        to.nextHop(ids[index], ports[index], Ethernet.wireOrder(mac(read(address(), index))));
    }

    void sweep(long session) {
        for (int index = 0; index < CAPACITY; index++) {
            if (sessions[index] != NOT_SET && sessions[index] != session) {
                remove(ids[index]);
            }
        }
    }

    @Override
    public void close() {
        words.close();
    }

    private int indexOf(long id) {
        int index = (int) indexById.get(id);
        if (index < 0 || !isSet(index)) {
            throw new RefusedException(Refusal.NOT_FOUND, "the next hop has not been set");
        }
        return index;
    }

    private int add(long id) {
        int index = indexes.take();
        indexById.put(id, index);
        ids[index] = id;
        return index;
    }

    private void dropIfUnused(int index) {
        if (uses[index] == 0 && !isSet(index) && !failover.isUnreported(index)) {
            indexById.remove(ids[index]);
            ports[index] = 0;
            indexes.giveBack(index);
        }
    }

    private void write(int index, long mac) {
        putLongRelease(null, address() + (long) index * Long.BYTES, portIndexes.get(ports[index]) << 48 | mac);
    }
}
