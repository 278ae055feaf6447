package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getIntAcquire;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putInt;
import static org.agrona.UnsafeApi.putIntRelease;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.frame.Ip;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.Match;
import java.util.function.IntConsumer;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;

/**
 * Which traffic enters which tree: a chained hash table. A packet costs one probe for each shape of match in use, and
 * most routers use one or two.
 */
public final class Matches implements AutoCloseable {
    /** The slot that is found when nothing matches. */
    public static final int NONE = -1;

    private static final int BUCKET_BITS = 17;
    private static final int PORT_HASHES = 1 << 12;
    private static final long MIX = 0x9E37_79B9_7F4A_7C15L;

    // A node. Its first field is the link, so a bucket and a node can both be the word that leads to a node.
    private static final int SLOT = 4;
    private static final int PORT = 8;
    private static final int SHAPE = 16;
    private static final int GROUP = 24;
    private static final int SOURCE = 40;
    private static final int SESSION = 56;
    private static final int NODE_BYTES = 64;

    private final Arena arena;
    private final LongToIntFunction acquire;
    private final IntConsumer release;
    private final Pages buckets = Pages.of((long) Integer.BYTES << BUCKET_BITS);
    private final int[] usesOfShape = new int[MatchKey.ALL_FRAMES + 1];
    private final int[] usesOfPortHash = new int[PORT_HASHES];
    private volatile int[] ipv4Shapes = {};
    private volatile int[] ipv6Shapes = {};
    private volatile boolean anyAllFrames;
    private int size;

    /** The two functions take and give back a use of the slot for what a match leads to. */
    Matches(Arena arena, LongToIntFunction acquire, IntConsumer release) {
        this.arena = arena;
        this.acquire = acquire;
        this.release = release;
    }

    /** The slot of the tree that takes every frame of this port. */
    public int allFrames(long port) {
        return anyAllFrames ? slotOf(find(port, MatchKey.ALL_FRAMES, 0, 0, 0, 0)) : NONE;
    }

    /** The slot of the tree that takes this IP packet. */
    public int multicast(long port, long packet) {
        for (int shape : Ip.isV4(packet) ? ipv4Shapes : ipv6Shapes) {
            long node = find(
                    port,
                    shape,
                    Ip.destinationHigh(packet) & MatchKey.highMask(shape),
                    Ip.destinationLow(packet) & MatchKey.lowMask(shape),
                    Ip.sourceHigh(packet) & MatchKey.sourceMask(shape),
                    Ip.sourceLow(packet) & MatchKey.sourceMask(shape));
            if (node != 0) {
                return slotOf(node);
            }
        }
        return NONE;
    }

    public void set(Match match, long head, long session) {
        MatchKey key = MatchKey.of(match);
        long node = find(key);
        if (node == 0 && size == Limits.MAX_MATCHES) {
            throw Numbers.full(Limits.MAX_MATCHES, "matches");
        }
        int slot = acquire.applyAsInt(head);
        if (node != 0) {
            int earlier = slotOf(node);
            putIntRelease(null, node + SLOT, slot);
            putLong(node + SESSION, session);
            release.accept(earlier);
            return;
        }
        try {
            add(key, arena.allocate(NODE_BYTES), slot, session);
        } catch (RefusedException e) {
            release.accept(slot);
            throw e;
        }
    }

    public void remove(Match match) {
        MatchKey key = MatchKey.of(match);
        long node = find(key);
        if (node != 0) {
            long link = bucket(key);
            while (follow(link) != node) {
                link = follow(link);
            }
            unlink(link);
        }
    }

    public int size() {
        return size;
    }

    /** False if no match names the port, which costs one read to tell. */
    boolean mayName(long port) {
        return usesOfPortHash[(int) port & (PORT_HASHES - 1)] != 0;
    }

    void sweep(long session) {
        for (long bucket = 0; bucket < 1 << BUCKET_BITS; bucket++) {
            long link = buckets.address() + bucket * Integer.BYTES;
            while (follow(link) != 0) {
                if (getLong(follow(link) + SESSION) == session) {
                    link = follow(link);
                } else {
                    unlink(link);
                }
            }
        }
    }

    @Override
    public void close() {
        buckets.close();
    }

    private static int slotOf(long node) {
        return node == 0 ? NONE : getInt(node + SLOT);
    }

    private long find(MatchKey key) {
        return find(key.port(), key.shape(), key.groupHigh(), key.groupLow(), key.sourceHigh(), key.sourceLow());
    }

    private long find(long port, int shape, long groupHigh, long groupLow, long sourceHigh, long sourceLow) {
        long node = follow(bucket(port + shape, groupHigh, groupLow, sourceHigh, sourceLow));
        while (node != 0
                && ((getLong(node + PORT) ^ port)
                                | (getInt(node + SHAPE) ^ shape)
                                | (getLong(node + GROUP) ^ groupHigh)
                                | (getLong(node + GROUP + 8) ^ groupLow)
                                | (getLong(node + SOURCE) ^ sourceHigh)
                                | (getLong(node + SOURCE + 8) ^ sourceLow))
                        != 0) {
            node = follow(node);
        }
        return node;
    }

    private long bucket(MatchKey key) {
        return bucket(key.port() + key.shape(), key.groupHigh(), key.groupLow(), key.sourceHigh(), key.sourceLow());
    }

    private long bucket(long seed, long groupHigh, long groupLow, long sourceHigh, long sourceLow) {
        long hash = mix(mix(seed ^ groupHigh) ^ sourceHigh) ^ mix(mix(groupLow) ^ sourceLow);
        return buckets.address() + ((hash * MIX) >>> (Long.SIZE - BUCKET_BITS)) * Integer.BYTES;
    }

    private static long mix(long bits) {
        return Long.rotateLeft(bits * MIX, 29);
    }

    private long follow(long link) {
        int offset = getIntAcquire(null, link);
        return offset == 0 ? 0 : arena.base() + offset;
    }

    private void add(MatchKey key, int block, int slot, long session) {
        long node = arena.base() + block;
        putInt(node, getInt(bucket(key)));
        putInt(node + SLOT, slot);
        putLong(node + PORT, key.port());
        putInt(node + SHAPE, key.shape());
        putLong(node + GROUP, key.groupHigh());
        putLong(node + GROUP + 8, key.groupLow());
        putLong(node + SOURCE, key.sourceHigh());
        putLong(node + SOURCE + 8, key.sourceLow());
        putLong(node + SESSION, session);
        putIntRelease(null, bucket(key), block);
        count(key.port(), key.shape(), 1);
    }

    private void unlink(long link) {
        long node = follow(link);
        putIntRelease(null, link, getInt(node));
        release.accept(slotOf(node));
        count(getLong(node + PORT), getInt(node + SHAPE), -1);
        arena.retire((int) (node - arena.base()));
    }

    private void count(long port, int shape, int change) {
        usesOfPortHash[(int) port & (PORT_HASHES - 1)] += change;
        size += change;
        usesOfShape[shape] += change;
        if (usesOfShape[shape] <= 1) {
            ipv4Shapes = shapesInUse(0);
            ipv6Shapes = shapesInUse(MatchKey.IPV6);
            anyAllFrames = usesOfShape[MatchKey.ALL_FRAMES] > 0;
        }
    }

    private int[] shapesInUse(int family) {
        return IntStream.range(0, MatchKey.IPV6)
                .map(i -> family + MatchKey.IPV6 - 1 - i)
                .filter(shape -> usesOfShape[shape] > 0)
                .toArray();
    }
}
