package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.copyMemory;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Label;
import io.espalier.fastpath.port.BufferSize;
import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.NextHops;
import org.agrona.BitUtil;

/**
 * Makes the commonest copy, with one label and no tag, as {@link Rewriter} and {@link Copies} would. Most of a router's
 * time is spent in these loops, so they keep their state in registers, and leave anything unusual to those two.
 *
 * <p>Loops here and in {@link Classifier} end on {@code !=}. The JIT compiler would split a counted loop in two, which costs
 * registers and a long start.
 */
final class Swapper {
    private static final int HEADER = Ethernet.HEADER + Label.BYTES;

    /** The payload of a frame that fills one cache line. So much is copied without a call. */
    private static final int INLINE_BYTES = BitUtil.CACHE_LINE_LENGTH - HEADER;

    private static final int SMALL_HEADROOM = BufferSize.SMALL.headroom();
    private static final int STANDARD_HEADROOM = BufferSize.STANDARD.headroom();
    private static final int MAX_SMALL = BufferSize.SMALL.maxFrame() - HEADER;
    private static final int MAX_STANDARD = BufferSize.STANDARD.maxFrame() - HEADER;

    private final Copies copies;
    private final Stash small;
    private final Stash standard;
    private final long nextHops;
    private final long lanes;

    Swapper(Copies copies, long nextHops, long lanes) {
        this.copies = copies;
        this.nextHops = nextHops;
        this.lanes = lanes;
        small = copies.small;
        standard = copies.standard;
    }

    /**
     * Sends packets on in their own buffers for as long as each has one branch, as on most hops of a tree. Returns the first
     * packet that it has left. Only for a lone consumer; the packets get no hold.
     *
     * @param unusual the flags of entries to leave
     */
    long passOn(long first, long end, int unusual) {
        long packet = first;
        for (long done = 0; packet != end && packet != done; packet = passOnToOne(done, end, unusual)) {
            done = packet;
        }
        return packet;
    }

    /** For as long as the packets go to one next hop, whose facts are then read once. */
    private long passOnToOne(long first, long end, int unusual) {
        long firstBranch = Entry.branchAddress(Packet.entry(first), 0);
        long way = Entry.swapTo(Entry.nextHopAt(firstBranch));
        long nextHop = NextHops.read(nextHops, Entry.nextHopAt(firstBranch));
        long lane = Lane.of(lanes, NextHops.port(nextHop));
        long source = Lane.sourceAndType(lane);
        long fill = Lane.fill(lane);
        int limit =
                NextHops.mac(nextHop) == 0 || !Lane.hasRoom(fill, (end - first) / Packet.BYTES) ? 0 : Lane.limit(lane);
        long packet = first;
        for (; packet != end; packet += Packet.BYTES) {
            long entry = Packet.entry(packet);
            long address = Entry.branchAddress(entry, 0);
            long branch = getLong(address);
            int length = Packet.length(packet);
            long mbuf = Packet.mbuf(packet);
            long frame = Packet.payload(packet) - HEADER;
            long offset = frame - Mbuf.buffer(mbuf);
            if (!Entry.hasOneBranch(Entry.header(entry), unusual)
                    || Entry.way(branch) != way
                    || length > limit
                    || offset < 0) {
                break;
            }
            Mbuf.frame(mbuf, (int) offset, HEADER + length);
            Ethernet.write(frame, nextHop, source);
            Bytes.putU32(frame + Ethernet.HEADER, (int) branch | Packet.fields(packet));
            putLong(Lane.slot(lane, fill), mbuf);
            fill = Lane.note(lane, fill, HEADER + length, Lane.origin(address, length));
        }
        Lane.setFill(lane, fill);
        return packet;
    }

    /** Adds a packet's copies to their lanes until it meets a branch that it cannot do. Returns that, or {@code end}. */
    @SuppressWarnings("checkstyle:CyclomaticComplexity")
    long run(long packet, long firstBranch, long end) {
        if (!small.has((end - firstBranch) >>> 3)) {
            return firstBranch;
        }
        long payload = Packet.payload(packet);
        int length = Packet.length(packet);
        int fields = Packet.fields(packet);
        int hold = copies.hold(packet);
        long spare = small.top;
        long address = firstBranch;
        for (; address != end; address += Entry.BRANCH_BYTES) {
            long branch = getLong(address);
            long nextHop = NextHops.read(nextHops, Entry.nextHopAt(address));
            long lane = Lane.of(lanes, NextHops.port(nextHop));
            long fill = Lane.fill(lane);
            if (length > Lane.limit(lane)) {
                if (Lane.limit(lane) == Lane.FOREIGN) {
                    continue;
                }
                if (Lane.limit(lane) == Lane.DOWN && !Lane.isFull(fill)) {
                    Lane.add(lane, fill, 0, Lane.origin(address, length));
                    hold = Copies.withoutTaking(hold);
                    continue;
                }
                break;
            }
            // An address that starts with four zeros may be unresolved, and is not worth a longer test.
            if (Entry.kind(branch) != Entry.SWAP || (int) nextHop == 0 || Lane.isFull(fill)) {
                break;
            }
            long mbuf;
            long frame;
            if (hold == 1) {
                mbuf = Packet.mbuf(packet);
                frame = payload - HEADER;
                long offset = frame - Mbuf.buffer(mbuf);
                if (offset < 0) {
                    break;
                }
                Mbuf.frame(mbuf, (int) offset, HEADER + length);
            } else if (length <= MAX_SMALL) {
                spare -= Long.BYTES;
                mbuf = getLong(spare);
                frame = fill(mbuf, SMALL_HEADROOM, payload, length);
            } else if (length >= Lane.minShared(lane)) {
                spare -= Long.BYTES;
                mbuf = getLong(spare);
                frame = Mbuf.ownBuffer(mbuf) + SMALL_HEADROOM;
                hold = Copies.chain(packet, hold, mbuf, HEADER);
            } else {
                mbuf = length > MAX_STANDARD ? 0 : standard.take();
                if (mbuf == 0) {
                    break;
                }
                frame = fill(mbuf, STANDARD_HEADROOM, payload, length);
                // A whole copy takes no reference to a shared payload.
                hold += hold >= Copies.SHARED ? 1 : 0;
            }
            hold--;
            Ethernet.write(frame, nextHop, Lane.sourceAndType(lane));
            Bytes.putU32(frame + Ethernet.HEADER, (int) branch | fields);
            putLong(Lane.slot(lane, fill), mbuf);
            Lane.add(lane, fill, HEADER + length, Lane.origin(address, length));
        }
        small.top = spare;
        copies.setHold(packet, hold);
        return address;
    }

    /** Copies whole words, from where the header ends up, so that they are aligned. Returns the frame's address. */
    private static long fill(long mbuf, int headroom, long payload, int length) {
        long frame = Mbuf.ownBuffer(mbuf) + headroom;
        long from = payload - HEADER;
        Mbuf.frame(mbuf, headroom, HEADER + length);
        if (length > INLINE_BYTES) {
            copyMemory(from, frame, BitUtil.align(HEADER + length, BitUtil.CACHE_LINE_LENGTH));
        } else {
            putLong(frame + 16, getLong(from + 16));
            putLong(frame + 24, getLong(from + 24));
            putLong(frame + 32, getLong(from + 32));
            putLong(frame + 40, getLong(from + 40));
            putLong(frame + 48, getLong(from + 48));
            putLong(frame + 56, getLong(from + 56));
        }
        return frame;
    }
}
