package io.espalier.fastpath.port;

import io.espalier.bindings.linux.LinuxInterface;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.PortSpec;

/** What makes a port wrong before any device is touched. */
final class PortRules {
    private static final int MAX_VLAN = 4094;
    private static final int MAX_DESCRIPTORS = 1 << 15;

    private PortRules() {}

    static void check(PortSpec port, boolean hugePages) {
        require(
                LinuxInterface.isValidName(port.name()),
                "Linux needs a name of 1 to 15 bytes, with no space, slash, colon or percent sign");
        require(
                port.mtu() >= Limits.MIN_MTU && port.mtu() <= Limits.MAX_MTU,
                "the MTU must be from " + Limits.MIN_MTU + " to " + Limits.MAX_MTU);
        require(!port.mac().isMulticast(), "its MAC address " + port.mac() + " is a group address");
        require(port.tuning().queues() >= 0, "the number of queues cannot be negative");
        require(
                port.tuning().descriptors() >= 0 && port.tuning().descriptors() <= MAX_DESCRIPTORS,
                "a queue may have " + MAX_DESCRIPTORS + " descriptors at most");
        String device = port.device().name();
        switch (port.device().kind()) {
            case KERNEL -> {
                require(
                        LinuxInterface.isValidName(device) && device.matches("[^,=\\[\\]]*"),
                        "'" + device + "' cannot name a kernel port");
                require(
                        !device.equals(port.name()),
                        "its host interface takes this name, so it must differ from the kernel port's");
            }
            case VDEV ->
                require(
                        !device.matches("(vdev:)?(net|eth)_af_packet.*"),
                        "write this port as {kernel: NAME}, which guards the af_packet driver's buffers");
            case PCI ->
                require(hugePages, "a PCI port needs huge pages: set fastpath.huge-pages and restart the fast path");
            case VLAN ->
                require(
                        port.device().vlan() >= 1 && port.device().vlan() <= MAX_VLAN,
                        "a VLAN ID must be from 1 to " + MAX_VLAN);
        }
    }

    /** Whether two ports would use the same frames. */
    static boolean clash(Device one, Device other) {
        return one.kind() == other.kind()
                && one.vlan() == other.vlan()
                && withoutArguments(one).equals(withoutArguments(other));
    }

    static void require(boolean condition, String problem) {
        if (!condition) {
            throw RefusedException.invalid(problem);
        }
    }

    private static String withoutArguments(Device device) {
        return device.name().split(",", 2)[0];
    }
}
