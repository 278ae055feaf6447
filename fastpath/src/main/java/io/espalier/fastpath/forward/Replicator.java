package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putInt;

import com.lmax.disruptor.EventPoller;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.NextHops;
import io.espalier.fastpath.table.Tables;
import org.agrona.BitUtil;

/**
 * The ring's consumer. It sorts a burst's copies by egress port, then has each port's made and sent in one go. So the
 * facts about a port are read once, and only one port's buffers need be in the cache at a time.
 */
final class Replicator implements EventPoller.Handler<Burst> {
    private static final int PORTS = NextHops.NO_PORT + 1;
    private static final int JOBS_BYTES = Burst.CAPACITY * Job.BYTES;

    /** One cache line more than the jobs need, so that the ports' lists start in different cache sets. */
    private static final int STRIDE = JOBS_BYTES + BitUtil.CACHE_LINE_LENGTH;

    private static final int NOT_MINE = -1;

    private final int consumer;
    private final int consumers;
    private final Copies copies;
    private final Transmitter transmitter;
    private final long nextHops;
    private final long tableBase;
    private final long jobs;

    /** For each port, the bytes of jobs in its list. */
    private final long filled;

    private final int[] busyPorts = new int[PORTS];
    private int busyCount;

    Replicator(int consumer, int consumers, Copies copies, Transmitter transmitter, Tables tables, Scratch scratch) {
        this.consumer = consumer;
        this.consumers = consumers;
        this.copies = copies;
        this.transmitter = transmitter;
        nextHops = tables.nextHops().address();
        tableBase = tables.trees().base();
        filled = scratch.take((long) PORTS * Integer.BYTES);
        jobs = scratch.take((long) PORTS * STRIDE);
    }

    /** Takes one burst for each poll, so that its slot is given back at once. */
    @Override
    public boolean onEvent(Burst burst, long sequence, boolean endOfBatch) {
        sort(burst);
        for (int i = 0; i < busyCount; i++) {
            int port = busyPorts[i];
            long fill = filled + (long) port * Integer.BYTES;
            transmitter.send(burst, port, jobsOf(port), jobsOf(port) + getInt(fill));
            putInt(fill, 0);
        }
        busyCount = 0;
        return false;
    }

    private void sort(Burst burst) {
        long first = burst.first;
        long end = burst.end;
        for (long packet = first; packet < end; packet += Packet.BYTES) {
            long entry = Packet.entry(packet);
            int fanOut = Entry.fanOut(Entry.header(entry));
            copies.hold(packet, fanOut);
            long address = Entry.branchAddress(entry, 0);
            long last = Entry.branchAddress(entry, fanOut);
            do {
                long branch = getLong(address);
                long nextHop = NextHops.read(nextHops, Entry.nextHop(branch));
                int port = NextHops.port(nextHop);
                long fill = filled + (long) port * Integer.BYTES;
                int used = getInt(fill);
                if ((used & (JOBS_BYTES - 1)) == 0) {
                    used = makeRoom(burst, port, used);
                }
                if (used != NOT_MINE) {
                    Job.write(jobsOf(port) + used, packet - first, nextHop, address - tableBase, branch);
                    putInt(fill, used + Job.BYTES);
                }
                address += Entry.BRANCH_BYTES;
            } while (address != last);
        }
    }

    /** For a list that is empty or full. Returns where the next job goes, unless the port is another consumer's. */
    private int makeRoom(Burst burst, int portIndex, int used) {
        if (used != 0) {
            transmitter.send(burst, portIndex, jobsOf(portIndex), jobsOf(portIndex) + used);
            return 0;
        }
        if (consumers > 1) {
            Port port = burst.ports.at(portIndex);
            if ((port == null ? 0 : port.lane() % consumers) != consumer) {
                return NOT_MINE;
            }
        }
        busyPorts[busyCount++] = portIndex;
        return 0;
    }

    private long jobsOf(int port) {
        return jobs + (long) port * STRIDE;
    }
}
