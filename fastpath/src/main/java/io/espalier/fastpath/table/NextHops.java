package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putLongRelease;

import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.shm.BranchAction;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Limits;
import io.espalier.shm.event.Refusal;
import java.util.Arrays;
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

    public void set(long id, long port, long mac, long session) {
        int index = (int) indexById.get(id);
        if (index < 0 || sessions[index] == NOT_SET) {
            if (setCount == Limits.MAX_NEXT_HOPS) {
                throw Numbers.full(Limits.MAX_NEXT_HOPS, "next hops");
            }
            index = index < 0 ? add(id) : index;
            setCount++;
        }
        sessions[index] = session;
        ports[index] = port;
        write(index, Ethernet.wireOrder(mac));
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
        }
        for (int index = 0; index < CAPACITY; index++) {
            if (ports[index] == port) {
                write(index, read(address(), index) & Ethernet.ADDRESS_MASK);
            }
        }
        grace.await();
    }

    public int size() {
        return setCount;
    }

    /** Takes a use of the next hop that a branch names. */
    int acquire(BranchAction action, long target) {
        int index = (int) indexById.get(target);
        if (action == BranchAction.FORWARD && (index < 0 || sessions[index] == NOT_SET)) {
            throw new RefusedException(Refusal.NOT_FOUND, "a branch names a next hop that has not been set");
        }
        if (index < 0) {
            index = add(target);
            ports[index] = target;
            write(index, Ethernet.ADDRESS_MASK);
        }
        uses[index]++;
        return index;
    }

    void release(int index) {
        uses[index]--;
        dropIfUnused(index);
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

    private int add(long id) {
        int index = indexes.take();
        indexById.put(id, index);
        ids[index] = id;
        return index;
    }

    private void dropIfUnused(int index) {
        if (uses[index] == 0 && sessions[index] == NOT_SET) {
            indexById.remove(ids[index]);
            ports[index] = 0;
            indexes.giveBack(index);
        }
    }

    private void write(int index, long mac) {
        putLongRelease(null, address() + (long) index * Long.BYTES, portIndexes.get(ports[index]) << 48 | mac);
    }
}
