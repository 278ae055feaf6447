package io.espalier.fastpath.port;

import io.espalier.bindings.dpdk.EthDevice;
import io.espalier.bindings.linux.Epoll;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.event.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Opens devices, and decides which worker serves which. */
public final class Wiring {
    private final Pools pools;
    private final Workforce workforce;
    private final List<Epoll> sleepers;
    private final boolean hugePages;
    private final List<OpenPort> wired = new ArrayList<>();

    /** The sleepers are what each worker sleeps on. Workers that never sleep have none. */
    public Wiring(Pools pools, Workforce workforce, List<Epoll> sleepers, boolean hugePages) {
        this.pools = pools;
        this.workforce = workforce;
        this.sleepers = sleepers;
        this.hugePages = hugePages;
    }

    boolean hasHugePages() {
        return hugePages;
    }

    int workers() {
        return workforce.size();
    }

    void connect(OpenPort port, PortSpec spec) throws IOException {
        if (wired.size() == EthDevice.MAX_DEVICES) {
            throw new RefusedException(Refusal.TABLE_FULL, "DPDK holds " + EthDevice.MAX_DEVICES + " devices at most");
        }
        Wire wire = Wire.open(spec, pools, workforce.size());
        port.wire = wire;
        port.number = IntStream.iterate(0, number -> number + 1)
                .filter(number -> wired.stream().noneMatch(other -> other.number == number))
                .findFirst()
                .orElseThrow();
        port.readers = new ArrayList<>();
        wired.add(port);
        try {
            checkBuffers();
            for (int queue = 0; queue < wire.plan().settings().rxQueues(); queue++) {
                int reader = leastBusyNear(wire.capabilities().node());
                port.readers.add(reader);
                if (!sleepers.isEmpty()) {
                    wire.signalArrivals(sleepers.get(reader));
                }
            }
        } catch (IOException e) {
            CloseHelper.close(detach(port));
            throw e;
        }
        wire.checkLink();
    }

    /** Takes the device from the port. The caller closes it once no worker can be using it. */
    @Nullable
    Wire detach(OpenPort port) {
        Wire wire = port.wire;
        port.wire = null;
        port.readers = List.of();
        wired.remove(port);
        return wire;
    }

    private int leastBusyNear(int node) {
        return IntStream.range(0, workforce.receivers())
                .boxed()
                .min(Comparator.<Integer, Boolean>comparing(
                                worker -> node >= 0 && workforce.nodes().get(worker) != node)
                        .thenComparingInt(worker -> wired.stream()
                                .mapToInt(port -> Collections.frequency(port.readers, worker))
                                .sum()))
                .orElseThrow();
    }

    /** A NIC that stalls keeps the buffers in its queues. That must never leave the other ports short. */
    private void checkBuffers() throws IOException {
        List<Wire> wires =
                wired.stream().map(port -> Objects.requireNonNull(port.wire)).toList();
        int held = wires.stream()
                .filter(Wire::isHardware)
                .mapToInt(wire -> wire.plan().buffersHeld())
                .sum();
        int spare = pools.spareForQueues(wires.stream()
                .map(wire -> wire.plan().buffers())
                .max(Comparator.naturalOrder())
                .orElseThrow());
        if (held > spare) {
            throw new IOException("the NICs' queues would hold " + held + " packet buffers, and " + spare
                    + " can be spared: raise fastpath.memory, or lower descriptors");
        }
    }
}
