package io.espalier.bindings.dpdk;

/**
 * What a device says that it can do.
 *
 * @param node its NUMA node, or -1
 * @param rxOffloads DPDK's RTE_ETH_RX_OFFLOAD bits
 * @param txOffloads DPDK's RTE_ETH_TX_OFFLOAD bits
 * @param rss DPDK's RTE_ETH_RSS bits: the fields by which it can spread frames over queues
 * @param linkInterrupt whether it reports link changes by itself
 */
public record Capabilities(
        String driver,
        int node,
        int maxMtu,
        Queues rx,
        Queues tx,
        long rxOffloads,
        long txOffloads,
        long rss,
        boolean linkInterrupt) {
    public static final long RX_SCATTER = 1L << 13;
    public static final long TX_MULTI_SEGS = 1L << 15;
    public static final long TX_FAST_FREE = 1L << 16;

    /** IPv4 and IPv6 addresses, of fragments and whole packets alike. */
    public static final long RSS_IP = 1L << 2 | 1L << 3 | 1L << 7 | 1L << 8 | 1L << 9 | 1L << 13 | 1L << 15;

    /** The addresses of any IPv4 packet, whatever it carries. */
    public static final long RSS_IPV4 = 1L << 2;

    public static final long RSS_MPLS = 1L << 33;

    /** The limits of one direction's queues. */
    public record Queues(int maxCount, int minDescriptors, int maxDescriptors, int descriptorStep) {}
}
