package io.espalier.fastpath.port;

import io.espalier.bindings.socket.KernelException;
import io.espalier.fastpath.host.HostInterfaces;
import io.espalier.fastpath.table.Grace;
import io.espalier.fastpath.table.NextHops;
import io.espalier.shm.ControlChannel;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.agrona.CloseHelper;

/** The open ports. Only the command thread may call anything but {@link #map} and {@link #macIfUp}. */
public final class Ports implements AutoCloseable {
    private static final int EACCES = 13;
    private static final int EBUSY = 16;
    private static final int ENOENT = 2;

    private final Wiring wiring;
    private final HostInterfaces host;
    private final NextHops nextHops;
    private final Grace grace;
    private final List<OpenPort> open = new ArrayList<>();
    private final BitSet indexes = new BitSet();
    private final Listener listener;
    private volatile PortMap map;

    /** Told of a port before any worker can use it, and once none can. */
    public interface Listener {
        void onOpened(OpenPort port);

        void onClosed(OpenPort port);
    }

    public Ports(Wiring wiring, HostInterfaces host, NextHops nextHops, Grace grace, Listener listener) {
        this.wiring = wiring;
        this.host = host;
        this.nextHops = nextHops;
        this.grace = grace;
        this.listener = listener;
        map = new PortMap(List.of(), List.of(), wiring.workers());
    }

    public PortMap map() {
        return map;
    }

    /** The address of the port of this index, in wire order, or zero unless it has a link. Any thread may ask. */
    public long macIfUp(int index) {
        Port port = map.at(index);
        return port == null || !port.wire().isUp() ? 0 : port.mac();
    }

    /** Opens or changes a port. If that fails, it stays as it was. */
    public Event.PortStatus open(PortSpec spec, long session) {
        try {
            PortRules.check(spec, wiring.hasHugePages());
            claimDevice(spec, session);
            Optional<OpenPort> existing = find(spec.name());
            OpenPort port = existing.isPresent() ? change(existing.get(), spec) : add(spec);
            port.session = session;
            port.reportedSpeed = port.speed();
            return port.status();
        } catch (RefusedException e) {
            throw new RefusedException(e.reason(), "interface " + spec.name() + ": " + e.getMessage());
        } catch (IOException e) {
            throw new RefusedException(
                    Refusal.PORT_FAILED, "interface " + spec.name() + ": " + e.getMessage() + cure(e));
        }
    }

    public void close(String name) {
        find(name).ifPresent(this::remove);
    }

    public void sweep(long session) {
        List.copyOf(open).stream().filter(port -> port.session != session).forEach(this::remove);
    }

    /** Looks at every link, and tells control of changes. One that there is no room to report waits for the next look. */
    public void checkLinks(ControlChannel control) {
        for (int i = 0; i < open.size(); i++) {
            OpenPort port = open.get(i);
            if (port.wire != null) {
                port.wire.checkLink();
            }
            port.syncCarrier(nextHops.failover());
            if (port.speed() != port.reportedSpeed && control.canReport()) {
                port.reportedSpeed = port.speed();
                control.report(port.status());
            }
        }
    }

    /** Attaches again to Linux interfaces that were deleted and have been made anew. */
    public void reattach() {
        for (int i = 0; i < open.size(); i++) {
            OpenPort port = open.get(i);
            if (port.parent == null && (port.wire == null || port.wire.isReplaced())) {
                restore(port, port.spec);
            }
        }
    }

    @Override
    public void close() {
        List.copyOf(open).forEach(this::remove);
    }

    private Optional<OpenPort> find(String name) {
        return open.stream().filter(port -> port.name().equals(name)).findFirst();
    }

    /** A port left from an earlier control process gives way, as when an interface was renamed in between. */
    private void claimDevice(PortSpec spec, long session) {
        for (OpenPort other : List.copyOf(open)) {
            if (!other.name().equals(spec.name()) && PortRules.clash(other.spec.device(), spec.device())) {
                PortRules.require(other.session != session, "interface " + other.name() + " already uses that port");
                remove(other);
            }
        }
    }

    private OpenPort add(PortSpec spec) throws IOException {
        int index = indexes.nextClearBit(0);
        if (index == Limits.MAX_PORTS) {
            throw new RefusedException(
                    Refusal.TABLE_FULL, "a router may have " + Limits.MAX_PORTS + " interfaces at most");
        }
        OpenPort port = new OpenPort(index, spec, host.create(index, spec.name()));
        port.twin.setCarrier(false);
        indexes.set(index);
        open.add(port);
        listener.onOpened(port);
        try {
            apply(port, spec);
        } catch (IOException | RefusedException e) {
            remove(port);
            throw e;
        }
        nextHops.bind(port.id, index);
        return port;
    }

    private OpenPort change(OpenPort port, PortSpec spec) throws IOException {
        PortSpec earlier = port.spec;
        try {
            apply(port, spec);
            return port;
        } catch (IOException | RefusedException e) {
            restore(port, earlier);
            throw e;
        }
    }

    /** If even this fails the port is left with no link, and {@link #reattach} tries again. */
    private void restore(OpenPort port, PortSpec spec) {
        try {
            apply(port, spec);
        } catch (IOException | RefusedException e) {
            port.syncCarrier(nextHops.failover());
        }
    }

    private void apply(OpenPort port, PortSpec spec) throws IOException {
        if (spec.device().kind() == Device.Kind.VLAN) {
            OpenPort parent = parentFor(port, spec);
            disconnect(port);
            port.parent = parent;
            port.mac = spec.mac();
        } else {
            if (port.wire == null || !port.wire.suits(spec)) {
                disconnect(port);
                wiring.connect(port, spec);
            }
            port.parent = null;
            port.mac = Objects.requireNonNull(port.wire).adjust(spec);
        }
        port.spec = spec;
        for (OpenPort affected : family(port)) {
            affected.twin.configure(affected.effectiveMac(), affected.effectiveMtu());
        }
        publish();
        family(port).forEach(each -> each.syncCarrier(nextHops.failover()));
    }

    private OpenPort parentFor(OpenPort port, PortSpec spec) {
        String name = spec.device().name();
        OpenPort parent = find(name).orElseThrow(() -> RefusedException.invalid("its parent " + name + " is not open"));
        PortRules.require(
                parent != port && parent.parent == null && family(port).size() == 1,
                "a sub-interface cannot have sub-interfaces");
        PortRules.require(
                spec.mtu() <= parent.spec.mtu(), "its MTU is over that of " + name + ", " + parent.spec.mtu());
        return parent;
    }

    /** The port and its sub-interfaces. */
    private List<OpenPort> family(OpenPort port) {
        return open.stream()
                .filter(other -> other == port || other.parent == port)
                .toList();
    }

    private void remove(OpenPort port) {
        List<OpenPort> family = family(port);
        open.removeAll(family);
        Wire wire = wiring.detach(port);
        publish();
        CloseHelper.close(wire);
        for (OpenPort gone : family) {
            nextHops.bind(gone.id, NextHops.NO_PORT);
            nextHops.failover().setLink(gone.index, false);
            gone.twin.close();
            indexes.clear(gone.index);
            listener.onClosed(gone);
        }
    }

    private void disconnect(OpenPort port) {
        Wire wire = wiring.detach(port);
        if (wire != null) {
            publish();
            wire.close();
        }
    }

    /** Gives the workers a new map, and waits until none uses the old. */
    private void publish() {
        List<Port> ports = new ArrayList<>();
        List<PortMap.RxQueue> queues = new ArrayList<>();
        for (OpenPort port : open) {
            port.view().ifPresent(view -> {
                ports.add(view);
                for (int queue = 0; queue < port.readers.size(); queue++) {
                    queues.add(new PortMap.RxQueue(view, queue, port.readers.get(queue)));
                }
            });
        }
        map = new PortMap(ports, queues, wiring.workers());
        grace.await();
    }

    private static String cure(IOException failure) {
        if (!(failure instanceof KernelException kernel)) {
            return "";
        }
        return switch (kernel.errno()) {
            case KernelException.EPERM, EACCES -> ": run as root, or with CAP_NET_ADMIN and CAP_NET_RAW";
            case EBUSY -> ": Linux already has an interface of this name, so choose another";
            case ENOENT -> ": load the tun module, or give this container /dev/net/tun";
            default -> "";
        };
    }
}
