package io.espalier.fastpath.table;

import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.Names;
import java.net.InetAddress;
import java.nio.ByteBuffer;

/**
 * A {@link Match} as the hash table holds it. IPv4 addresses fill the first 32 of the 128 bits.
 *
 * @param shape the family, the prefix length and whether there is a source. A higher shape is tried first.
 */
record MatchKey(long port, int shape, long groupHigh, long groupLow, long sourceHigh, long sourceLow) {
    static final int IPV6 = 1 << 9;
    static final int ALL_FRAMES = 1 << 10;

    static MatchKey of(Match match) {
        long port = Names.digest(match.port());
        if (!(match instanceof Match.Multicast multicast)) {
            return new MatchKey(port, ALL_FRAMES, 0, 0, 0, 0);
        }
        byte[] group = multicast.group().getAddress();
        InetAddress source = multicast.source();
        if (multicast.prefixLength() < 0 || multicast.prefixLength() > group.length * Byte.SIZE) {
            throw RefusedException.invalid("a group's prefix length cannot be " + multicast.prefixLength());
        }
        if (source != null && source.getAddress().length != group.length) {
            throw RefusedException.invalid("a source and its group must be both IPv4 or both IPv6");
        }
        int shape = (group.length > 4 ? IPV6 : 0) | multicast.prefixLength() << 1 | (source == null ? 0 : 1);
        ByteBuffer bits =
                ByteBuffer.allocate(32).put(0, group).put(16, source == null ? new byte[0] : source.getAddress());
        return new MatchKey(
                port,
                shape,
                bits.getLong(0) & highMask(shape),
                bits.getLong(8) & lowMask(shape),
                bits.getLong(16),
                bits.getLong(24));
    }

    static long highMask(int shape) {
        return topBits(prefixLength(shape));
    }

    static long lowMask(int shape) {
        return topBits(prefixLength(shape) - Long.SIZE);
    }

    static long sourceMask(int shape) {
        return -(shape & 1);
    }

    private static int prefixLength(int shape) {
        return shape >>> 1 & 0xFF;
    }

    private static long topBits(int count) {
        return count <= 0 ? 0 : count >= Long.SIZE ? -1 : -1L << (Long.SIZE - count);
    }
}
