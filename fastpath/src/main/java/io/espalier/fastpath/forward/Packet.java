package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getShort;
import static org.agrona.UnsafeApi.putLong;
import static org.agrona.UnsafeApi.putShort;

/** A packet that has been looked up, as a record in its {@link Burst}. */
final class Packet {
    static final int BYTES = 32;

    private static final int MBUF = 0;
    private static final int PAYLOAD = 8;
    private static final int ENTRY = 16;
    private static final int LENGTH = 24;
    private static final int FIELDS = 26;
    private static final int ARRIVAL = 28;

    private Packet() {}

    static void write(long packet, long mbuf, long entry, long payload, int length, int fields, int arrivalPort) {
        putLong(packet + MBUF, mbuf);
        putLong(packet + PAYLOAD, payload);
        putLong(packet + ENTRY, entry);
        putShort(packet + LENGTH, (short) length);
        putShort(packet + FIELDS, (short) fields);
        putShort(packet + ARRIVAL, (short) arrivalPort);
    }

    static long mbuf(long packet) {
        return getLong(packet + MBUF);
    }

    /** The address of what every copy carries: all that lay beneath the label, or at a head all that is to. */
    static long payload(long packet) {
        return getLong(packet + PAYLOAD);
    }

    static long entry(long packet) {
        return getLong(packet + ENTRY);
    }

    /** Of the payload. */
    static int length(long packet) {
        return getShort(packet + LENGTH);
    }

    /** The traffic class, bottom-of-stack bit and TTL for the outgoing label. */
    static int fields(long packet) {
        return getShort(packet + FIELDS);
    }

    static int arrivalPort(long packet) {
        return getShort(packet + ARRIVAL);
    }
}
