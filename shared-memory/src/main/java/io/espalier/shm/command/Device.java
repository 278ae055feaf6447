package io.espalier.shm.command;

/**
 * Where a port's frames come from and go to.
 *
 * @param name what the factory method for the kind was given
 * @param vlan the VLAN ID of a sub-interface, and otherwise zero
 */
public record Device(Kind kind, String name, int vlan) {
    /** The ways to reach a wire. */
    public enum Kind {
        KERNEL,
        VDEV,
        PCI,
        VLAN
    }

    /** A Linux interface, such as eth1. */
    public static Device kernel(String linuxInterface) {
        return new Device(Kind.KERNEL, linuxInterface, 0);
    }

    /** A DPDK virtual device, such as {@code net_memif0,role=server}. */
    public static Device vdev(String arguments) {
        return new Device(Kind.VDEV, arguments, 0);
    }

    /** A NIC, such as 0000:03:00.0, with any driver arguments after a comma. */
    public static Device pci(String address) {
        return new Device(Kind.PCI, address, 0);
    }

    /** The frames of another port that carry this 802.1Q tag. That port must be opened first. */
    public static Device vlan(String parentPort, int id) {
        return new Device(Kind.VLAN, parentPort, id);
    }
}
