package io.espalier.fastpath.forward;

import io.espalier.fastpath.port.PortMap;
import java.util.BitSet;

/**
 * One slot of the ring: the packets of one receive call that have a tree to follow.
 *
 * <p>After the packets, each consumer has a word for each packet that says how much of its buffer the consumer still
 * holds. {@link Copies} gives the rules.
 */
final class Burst {
    static final int CAPACITY = 64;

    private static final int AREA_BYTES = CAPACITY * Packet.BYTES;

    final long first;

    /** The address after the last packet. */
    long end;

    /** The packets before this one have gone on in their own buffers, so nothing of them is left to free. */
    long firstHeld;

    /** The epoch in which the packets were looked up. */
    long epoch;

    /** The ports at that time, so that all consumers agree on who sends where. */
    PortMap ports;

    /** The next hops that had failed at that time. */
    BitSet failed = new BitSet();

    Burst(long memory, PortMap ports) {
        first = memory;
        end = memory;
        this.ports = ports;
    }

    static int bytes(int consumers) {
        return (1 + consumers) * AREA_BYTES;
    }

    /** The distance from a packet to this consumer's word for it. */
    static int holdOffset(int consumer) {
        return (1 + consumer) * AREA_BYTES;
    }
}
