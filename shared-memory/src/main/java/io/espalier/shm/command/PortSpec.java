package io.espalier.shm.command;

/**
 * A port as it should be.
 *
 * @param name also the name of its Linux host interface
 * @param mac {@link MacAddress#NONE} to use the device's own
 * @param mtu bytes after the Ethernet header, labels included
 * @param mpls whether labelled frames are accepted from it
 */
public record PortSpec(String name, Device device, MacAddress mac, int mtu, boolean mpls, Tuning tuning) {
    public PortSpec(String name, Device device, MacAddress mac, int mtu, boolean mpls) {
        this(name, device, mac, mtu, mpls, Tuning.DEFAULT);
    }

    /** Whether large copies sent on a port share one payload buffer. */
    public enum Sharing {
        /** Virtual devices that take chained buffers share. NICs copy, which keeps their vector transmit code. */
        AUTO,
        /** Shares if the device takes chained buffers. */
        ON,
        OFF
    }

    /**
     * How a device is driven. A VLAN sub-interface follows its parent.
     *
     * @param queues receive queues, spread over the workers; zero leaves it to the fast path
     * @param descriptors the length of each queue; zero leaves it to the fast path
     */
    public record Tuning(int queues, int descriptors, Sharing sharing) {
        public static final Tuning DEFAULT = new Tuning(0, 0, Sharing.AUTO);
    }
}
