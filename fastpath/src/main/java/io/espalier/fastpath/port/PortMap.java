package io.espalier.fastpath.port;

import io.espalier.bindings.dpdk.EthDevice;
import io.espalier.fastpath.table.NextHops;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The open ports at one moment. It never changes. */
public final class PortMap {
    private static final int VLANS = 4096;

    private final @Nullable Port[] byIndex = new Port[NextHops.NO_PORT + 1];
    private final @Nullable Port[] @Nullable [] byNumberAndVlan = new Port[EthDevice.MAX_DEVICES][];
    private final RxQueue[][] byWorker;

    /** One receive queue of a port that is not a sub-interface. */
    public record RxQueue(Port port, int number, int worker) {}

    PortMap(List<Port> ports, List<RxQueue> queues, int workers) {
        for (Port port : ports) {
            byIndex[port.index()] = port;
            if (port.vlan() != 0) {
                @Nullable
                Port[] vlans = Objects.requireNonNullElseGet(byNumberAndVlan[port.number()], () -> new Port[VLANS]);
                vlans[port.vlan()] = port;
                byNumberAndVlan[port.number()] = vlans;
            }
        }
        byWorker = new RxQueue[workers][];
        Arrays.setAll(
                byWorker,
                worker -> queues.stream()
                        .filter(queue -> queue.worker() == worker)
                        .toArray(RxQueue[]::new));
    }

    public @Nullable Port at(int index) {
        return byIndex[index];
    }

    public @Nullable Port subInterface(Port parent, int vlan) {
        @Nullable Port[] vlans = byNumberAndVlan[parent.number()];
        return vlans == null ? null : vlans[vlan];
    }

    /** The caller must not change the array. */
    public RxQueue[] queuesOf(int worker) {
        return byWorker[worker];
    }
}
