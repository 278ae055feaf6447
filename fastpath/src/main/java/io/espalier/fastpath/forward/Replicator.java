package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getLong;

import com.lmax.disruptor.EventPoller;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.NextHops;
import io.espalier.fastpath.table.Tables;

/** The ring's consumer. It makes each packet's copies, and has them sent a port at a time. */
final class Replicator implements EventPoller.Handler<Burst> {
    /** About so many copies wait in the lanes at most, which keeps their buffers in the pool's cache and the core's. */
    private static final int MAX_WAITING = 256;

    private final Copies copies;
    private final Transmitter transmitter;
    private final Swapper swapper;
    private final Rewriter rewriter;
    private final long nextHops;

    Replicator(Copies copies, Transmitter transmitter, Tables tables) {
        this.copies = copies;
        this.transmitter = transmitter;
        nextHops = tables.nextHops().address();
        swapper = new Swapper(copies, nextHops, transmitter.lanes);
        rewriter = new Rewriter(copies, tables.filters());
    }

    /** Takes one burst for each poll, so that its slot is given back at once. */
    @Override
    public boolean onEvent(Burst burst, long sequence, boolean endOfBatch) {
        transmitter.use(burst.ports);
        int repairable = burst.failed.isEmpty() ? 0 : Entry.PROTECTED;
        long packet = burst.first;
        if (copies.alone) {
            packet = swapper.passOn(packet, burst.end, repairable);
            burst.firstHeld = packet;
        }
        do {
            packet = replicateSome(burst, packet, repairable);
            transmitter.sendAll();
        } while (packet != burst.end);
        return false;
    }

    /** Returns the first packet that it has left. */
    private long replicateSome(Burst burst, long first, int repairable) {
        long last = burst.end;
        long packet = first;
        for (int waiting = 0; packet != last && waiting < MAX_WAITING; packet += Packet.BYTES) {
            long entry = Packet.entry(packet);
            long header = Entry.header(entry);
            int fanOut = Entry.fanOut(header);
            waiting += fanOut;
            if (Entry.has(header, repairable)) {
                repair(burst, packet);
                continue;
            }
            copies.startHold(packet, fanOut);
            long end = Entry.branchAddress(entry, fanOut);
            long address = Entry.branchAddress(entry, 0);
            do {
                address = swapper.run(packet, address, end);
                if (address < end) {
                    rewrite(packet, address, Lane.origin(address, Packet.length(packet)));
                    address += Entry.BRANCH_BYTES;
                }
            } while (address < end);
        }
        return packet;
    }

    /** A branch whose next hop has failed gives way to its backups. The first of them counts as the branch itself. */
    private void repair(Burst burst, long packet) {
        long entry = Packet.entry(packet);
        copies.startHold(packet, Entry.copies(entry, burst.failed));
        for (int i = 0; i < Entry.fanOut(Entry.header(entry)); i++) {
            long address = Entry.branchAddress(entry, i);
            long origin = Lane.origin(address, Packet.length(packet));
            if (!Entry.isDiverted(entry, i, burst.failed)) {
                rewrite(packet, address, origin);
                continue;
            }
            for (int backup = Entry.firstBackup(entry, i); backup < Entry.firstBackup(entry, i + 1); backup++) {
                rewrite(packet, Entry.branchAddress(entry, backup), origin);
                origin = Lane.origin(address, 0);
            }
        }
    }

    private void rewrite(long packet, long branchAddress, long origin) {
        long nextHop = NextHops.read(nextHops, Entry.nextHop(getLong(branchAddress)));
        int portIndex = NextHops.port(nextHop);
        Port port = transmitter.admit(portIndex, origin);
        if (port == null) {
            return;
        }
        long lane = Lane.of(transmitter.lanes, portIndex);
        long fill = Lane.fill(lane);
        int result = rewriter.copy(packet, branchAddress, NextHops.mac(nextHop), port, Lane.slot(lane, fill));
        if (result > 0) {
            Lane.add(lane, fill, result, origin);
        } else {
            transmitter.cancel(portIndex, origin, result == Rewriter.SKIPPED ? null : Rewriter.reason(result));
        }
    }
}
