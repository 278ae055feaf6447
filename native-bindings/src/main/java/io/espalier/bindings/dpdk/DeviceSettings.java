package io.espalier.bindings.dpdk;

/** How to run a device. The bit sets are those of {@link Capabilities}. */
public record DeviceSettings(
        int mtu,
        int rxQueues,
        int rxDescriptors,
        int txQueues,
        int txDescriptors,
        long rxOffloads,
        long txOffloads,
        long rss,
        boolean linkInterrupt) {
    /** One queue each way and no offloads, which every device can do. */
    public static final DeviceSettings PLAIN = new DeviceSettings(1500, 1, 1024, 1, 1024, 0, 0, 0, false);

    long[] toNumbers() {
        return new long[] {
            mtu, rxQueues, rxDescriptors, txQueues, txDescriptors, rxOffloads, txOffloads, rss, linkInterrupt ? 1 : 0
        };
    }
}
