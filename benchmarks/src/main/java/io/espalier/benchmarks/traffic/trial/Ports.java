package io.espalier.benchmarks.traffic.trial;

import io.espalier.bindings.dpdk.Dpdk;
import io.espalier.bindings.linux.Cores;
import io.espalier.fastpath.port.LonePort;
import io.espalier.fastpath.port.Pools;
import io.espalier.fastpath.port.Workforce;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Limits;
import io.espalier.text.Failure;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.agrona.CloseHelper;

/** The generator's open devices. One may serve both to send and to receive. */
final class Ports implements AutoCloseable {
    private static final int HEAP_MIB = 32;
    private static final long POOL_BYTES = 32 << 20;

    /** A NIC's queues hold 2,048 buffers, and a jumbo pool has a quarter as many as a standard one. */
    private static final long POOL_BYTES_PER_NIC = 20 << 20;

    private static final int STANDARD_MTU = 1500;
    private static final int HEADER_AND_CHECK_SEQUENCE = 18;

    /** For the labels that a router may push. */
    private static final int GROWTH = 24;

    private final Pools pools;
    private final Map<Device, LonePort> open = new LinkedHashMap<>();

    Ports(List<Device> devices, List<Integer> cores) throws IOException {
        long nics = devices.stream()
                .filter(device -> device.kind() == Device.Kind.PCI)
                .count();
        Dpdk.start(nics > 0, HEAP_MIB);
        int node = cores.isEmpty() ? 0 : Cores.node(cores.get(0));
        pools = new Pools(POOL_BYTES + nics * POOL_BYTES_PER_NIC, new Workforce(List.of(node), 1));
    }

    /** As the user writes it, without driver arguments. */
    static String name(Device device) {
        return device.kind().name().toLowerCase(Locale.ROOT) + ":"
                + device.name().split(",", 2)[0];
    }

    void open(Device device, int largestFrame, boolean receives) {
        if (!open.containsKey(device)) {
            int mtu = largestFrame - HEADER_AND_CHECK_SEQUENCE + (receives ? GROWTH : 0);
            try {
                open.put(device, new LonePort(device, Math.min(Limits.MAX_MTU, Math.max(STANDARD_MTU, mtu)), pools));
            } catch (IOException | RefusedException e) {
                throw new Failure(name(device) + ": " + e.getMessage(), e);
            }
        }
    }

    LonePort get(Device device) {
        return Objects.requireNonNull(open.get(device));
    }

    void close(Device device) {
        CloseHelper.close(open.remove(device));
    }

    /** The names of those that have no link. */
    List<String> down() {
        return open.entrySet().stream()
                .filter(port -> port.getValue().linkSpeed() < 0)
                .map(port -> name(port.getKey()))
                .toList();
    }

    @Override
    public void close() {
        CloseHelper.closeAll(open.values());
        pools.close();
    }
}
