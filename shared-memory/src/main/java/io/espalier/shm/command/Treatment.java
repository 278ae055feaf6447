package io.espalier.shm.command;

/**
 * How an entry treats its packets, whichever branch they take.
 *
 * @param trafficClass 0 to 7 marks the labels put on. {@link #KEEP_CLASS} keeps the incoming label's, or at the head
 *     of a tree takes the IP precedence.
 * @param bitsPerSecond the policer's rate, which counts what follows the Ethernet header; zero for no policer
 * @param burstBytes the depth of the policer's bucket; zero leaves it to the fast path
 * @param bud whether the tree has a leaf here although every branch forwards. LSP pings then reach control.
 */
public record Treatment(
        Payload payload, TtlMode ttlMode, int trafficClass, long bitsPerSecond, long burstBytes, boolean bud) {
    public static final int KEEP_CLASS = -1;
    public static final Treatment DEFAULT = new Treatment(Payload.IP, TtlMode.UNIFORM, KEEP_CLASS, 0, 0);

    public Treatment(Payload payload, TtlMode ttlMode, int trafficClass, long bitsPerSecond, long burstBytes) {
        this(payload, ttlMode, trafficClass, bitsPerSecond, burstBytes, false);
    }

    public Treatment atBud() {
        return new Treatment(payload, ttlMode, trafficClass, bitsPerSecond, burstBytes, true);
    }

    /** What is beneath the last label. Only the head and the leaves of a tree need to know. */
    public enum Payload {
        /** IPv4 or IPv6. */
        IP,
        /** A whole Ethernet frame, with no control word. */
        ETHERNET
    }

    /** The models of RFC 3443. */
    public enum TtlMode {
        /** Each router of the tree is a hop that the payload sees. */
        UNIFORM,
        /** The tree is one hop. */
        PIPE
    }
}
