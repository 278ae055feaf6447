package io.espalier.rsvp.engine.simulator;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.status.BandwidthStatus;
import java.util.List;
import java.util.function.Consumer;

/** One router's interface on a wire. */
public final class Port {
    private final Router router;
    private final Wire wire;
    private final String name;
    private final IpAddress ipv4;
    private final IpAddress ipv6;
    private final RsvpInterface.Builder config;
    private boolean carrier = true;

    Port(Router router, Wire wire, String name, int wireNumber, int hostNumber) {
        this.router = router;
        this.wire = wire;
        this.name = name;
        this.ipv4 = IpAddress.ipv4(10 << 24 | wireNumber << 8 | hostNumber);
        this.ipv6 = IpAddress.ipv6(0xFD00L << 48 | wireNumber, hostNumber);
        this.config = RsvpInterface.builder(name).addresses(List.of(new IpPrefix(ipv4, 24), new IpPrefix(ipv6, 64)));
    }

    public Router router() {
        return router;
    }

    public Wire wire() {
        return wire;
    }

    public String name() {
        return name;
    }

    public IpAddress address() {
        return ipv4;
    }

    public IpAddress address(IpFamily family) {
        return family == IpFamily.IPV4 ? ipv4 : ipv6;
    }

    public RsvpInterface config() {
        return config.build();
    }

    public Port set(Consumer<RsvpInterface.Builder> change) {
        change.accept(config);
        router.reconfigure();
        return this;
    }

    /** Takes the carrier from this end alone, as behind a switch, or gives it back. */
    public void setCarrier(boolean value) {
        carrier = value;
        router.carrierChanged(this);
    }

    boolean hasCarrier() {
        return carrier && wire.isUp();
    }

    /** The bits a second that are booked here. */
    public long booked() {
        return router.engine().bandwidth().stream()
                .filter(status -> status.interfaceName().equals(name))
                .mapToLong(BandwidthStatus::totalReserved)
                .sum();
    }

    @Override
    public String toString() {
        return router + ":" + name;
    }
}
