package io.espalier.fastpath.port;

import io.espalier.bindings.dpdk.EthDevice;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.host.HostInterfaces;
import io.espalier.fastpath.table.Failover;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Names;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.event.Event;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A port as the command thread keeps it. */
public final class OpenPort {
    final int index;
    final long id;
    final HostInterfaces.Twin twin;
    PortSpec spec;
    MacAddress mac = MacAddress.NONE;
    long session;

    /** Null for a sub-interface, and while the device is being replaced. */
    @Nullable
    Wire wire;

    @Nullable
    OpenPort parent;

    int number;

    /** The worker that reads each receive queue. */
    List<Integer> readers = List.of();

    boolean carrier;

    /** The link speed that control was last told. */
    int reportedSpeed;

    OpenPort(int index, PortSpec spec, HostInterfaces.Twin twin) {
        this.index = index;
        this.spec = spec;
        this.twin = twin;
        id = Names.digest(spec.name());
    }

    public int index() {
        return index;
    }

    public String name() {
        return spec.name();
    }

    /** The port that this is a sub-interface of, or else itself. */
    public OpenPort root() {
        return parent == null ? this : parent;
    }

    /** In the order of {@link EthDevice#readLosses}. A sub-interface has none of its own. */
    public void readLosses(long[] four) {
        Arrays.fill(four, 0);
        if (wire != null) {
            wire.readLosses(four);
        }
    }

    int speed() {
        Wire used = root().wire;
        return used == null ? EthDevice.LINK_DOWN : used.speed();
    }

    void syncCarrier(Failover failover) {
        boolean up = speed() != EthDevice.LINK_DOWN;
        if (up != carrier) {
            carrier = up;
            failover.setLink(index, up);
            twin.setCarrier(up);
        }
    }

    Event.PortStatus status() {
        Wire used = root().wire;
        return new Event.PortStatus(
                name(),
                effectiveMac(),
                speed() != EthDevice.LINK_DOWN,
                Math.max(0, speed()),
                used == null ? "" : used.capabilities().driver(),
                used != null && used.isSharing());
    }

    /** A sub-interface with no address of its own follows its parent. */
    MacAddress effectiveMac() {
        return mac.equals(MacAddress.NONE) ? root().mac : mac;
    }

    int effectiveMtu() {
        return Math.min(spec.mtu(), root().spec.mtu());
    }

    Optional<Port> view() {
        return Optional.ofNullable(root().wire)
                .map(used -> new Port(
                        index,
                        id,
                        Ethernet.wireOrder(effectiveMac().bits()),
                        effectiveMtu(),
                        spec.mpls(),
                        parent == null ? 0 : spec.device().vlan(),
                        used,
                        root().number));
    }
}
