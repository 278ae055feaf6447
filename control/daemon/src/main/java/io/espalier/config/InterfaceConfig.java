package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.igmp.QuerierSettings;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.PortSpec;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An interface: its port in the fast path, its addresses in Linux, and its RSVP. */
public record InterfaceConfig(
        PortSpec port,
        List<IpPrefix> addresses,
        Optional<QuerierSettings> igmp,
        Optional<RsvpInterface> rsvp,
        Optional<BfdConfig> bfd,
        RsvpAccess access,
        @Nullable Integer teMetric) {
    /** RFC 5305 §3.7: IS-IS has 24 bits for it. */
    public static final int HIGHEST_METRIC = 0xFF_FFFF;

    /** What tells a device from all others, in words: its kind and name, without any driver arguments. */
    public static String identity(Device device) {
        return device.kind() == Device.Kind.VLAN
                ? "vlan " + device.vlan() + " on " + device.name()
                : device.kind().name().toLowerCase(Locale.ROOT) + " "
                        + device.name().split(",", 2)[0];
    }

    public String name() {
        return port.name();
    }

    /** The Linux interface that the port sends and receives through, if it is that kind. */
    public Optional<String> kernelPort() {
        return Optional.of(port.device())
                .filter(device -> device.kind() == Device.Kind.KERNEL)
                .map(Device::name);
    }

    /** Whether the address is on one of its networks. */
    public boolean reaches(IpAddress address) {
        return addresses.stream().anyMatch(prefix -> prefix.contains(address));
    }
}
