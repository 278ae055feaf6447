package io.espalier.fastpath.port;

import io.espalier.bindings.dpdk.Capabilities;
import io.espalier.bindings.dpdk.DpdkException;
import io.espalier.bindings.dpdk.EthDevice;
import io.espalier.bindings.linux.Epoll;
import io.espalier.bindings.socket.KernelException;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.PortSpec;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** A running device. A port and its VLAN sub-interfaces share one. */
public final class Wire implements AutoCloseable {
    private final PortSpec opened;
    private final EthDevice device;
    private final @Nullable KernelLink kernel;
    private final Capabilities capabilities;
    private final Plan plan;
    private final int txQueues;
    private final MacAddress ownMac;
    private final boolean promiscuous;

    /** One lock for each transmit queue, or null if each worker has a queue to itself. */
    private final @Nullable AtomicIntegerArray txLocks;

    private MacAddress filteredMac;
    private volatile int speed = EthDevice.LINK_DOWN;

    private Wire(PortSpec port, EthDevice device, @Nullable KernelLink kernel, Pools pools, int workers)
            throws IOException {
        opened = port;
        this.device = device;
        this.kernel = kernel;
        capabilities = device.capabilities();
        plan = Plan.negotiate(port, capabilities, workers);
        txQueues = plan.settings().txQueues();
        txLocks = txQueues < workers ? new AtomicIntegerArray(txQueues) : null;
        device.start(plan.settings(), pools.provide(plan.buffers(), capabilities.node()));
        ownMac = MacAddress.of(device.mac());
        filteredMac = ownMac;
        // Frames are filtered by address in software. A virtual function may refuse this, but still take multicast.
        promiscuous = kernel != null || device.acceptAllFrames();
        if (kernel == null && !device.acceptAllMulticast() && !promiscuous && isHardware()) {
            throw new IOException(port.device().name() + " will not receive all multicast: if it is a virtual "
                    + "function, trust it with 'ip link set PF vf N trust on'");
        }
    }

    static Wire open(PortSpec port, Pools pools, int workers) throws IOException {
        KernelLink kernel = port.device().kind() == Device.Kind.KERNEL
                ? new KernelLink(port.device().name())
                : null;
        EthDevice device = null;
        try {
            device = kernel != null ? kernel.attach(port) : probe(port.device());
            return new Wire(port, device, kernel, pools, workers);
        } catch (IOException | RefusedException e) {
            CloseHelper.quietCloseAll(device, kernel);
            throw e;
        }
    }

    public int receive(int queue, long array, int count) {
        return device.receive(queue, array, count);
    }

    /** Returns how many packets the device took. It waits only for another worker's one call on the same queue. */
    public int transmit(int worker, long array, int count) {
        if (txLocks == null) {
            return device.transmit(worker, array, count);
        }
        int queue = worker % txQueues;
        while (!txLocks.compareAndSet(queue, 0, 1)) {
            Thread.onSpinWait();
        }
        int sent = device.transmit(queue, array, count);
        txLocks.setRelease(queue, 0);
        return sent;
    }

    public boolean isUp() {
        return speed != EthDevice.LINK_DOWN;
    }

    public boolean isSharing() {
        return plan.sharing();
    }

    /** Whether it is a Linux interface. Those can wake a worker, and can bring unfinished checksums. */
    public boolean isKernel() {
        return kernel != null;
    }

    /** Whether the port can become this without the device being opened again. */
    boolean suits(PortSpec port) {
        if (!port.device().equals(opened.device()) || !port.tuning().equals(opened.tuning()) || isReplaced()) {
            return false;
        }
        int mtu = isHardware() ? port.mtu() : Math.min(port.mtu(), capabilities.maxMtu());
        return BufferSize.forMtu(port.mtu()) == plan.buffers()
                && mtu <= Math.max(plan.settings().mtu() - Ethernet.TAG, Math.min(opened.mtu(), capabilities.maxMtu()));
    }

    /** Makes the device take this port's frames, and returns the port's address. */
    MacAddress adjust(PortSpec port) throws IOException {
        MacAddress mac = port.mac().equals(MacAddress.NONE) ? ownMac : port.mac();
        if (kernel != null) {
            kernel.fitMtu(port.mtu());
        } else if (isHardware() && !mac.equals(filteredMac)) {
            if (!device.setMac(mac.toBytes()) && !promiscuous) {
                throw new IOException(port.device().name() + " will not take the address " + mac + ": leave out mac");
            }
            filteredMac = mac;
        }
        return mac;
    }

    void checkLink() {
        int now = kernel == null ? device.linkSpeed() : kernel.hasCarrier() ? 0 : EthDevice.LINK_DOWN;
        if (kernel != null && now != EthDevice.LINK_DOWN) {
            kernel.resume();
        }
        if (now != speed) {
            speed = now;
        }
    }

    boolean isReplaced() {
        return kernel != null && !isUp() && kernel.isReplaced();
    }

    int speed() {
        return speed;
    }

    /** In the order of {@link EthDevice#readLosses}. */
    void readLosses(long[] four) {
        device.readLosses(four);
        if (kernel != null) {
            four[0] = kernel.missed();
        }
    }

    /** Has the epoll woken when a frame arrives, if the device can do that. */
    void signalArrivals(Epoll epoll) throws KernelException {
        if (kernel != null) {
            epoll.watchArrivals(kernel.fd(), 0);
        }
    }

    Capabilities capabilities() {
        return capabilities;
    }

    Plan plan() {
        return plan;
    }

    boolean isHardware() {
        return opened.device().kind() == Device.Kind.PCI;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(device, kernel);
    }

    private static EthDevice probe(Device device) throws IOException {
        try {
            return EthDevice.probe(device.name());
        } catch (DpdkException e) {
            String cure = device.kind() == Device.Kind.PCI
                    ? "check the address, bind the NIC with 'dpdk-devbind.py --bind vfio-pci', and run as root"
                    : "check its name and arguments, and that its driver's librte-net package is installed";
            throw new IOException(e.getMessage() + ": " + cure, e);
        }
    }
}
