package io.espalier.fastpath.forward;

import io.espalier.fastpath.host.HostQueues;
import io.espalier.fastpath.port.Pools;
import io.espalier.fastpath.port.PortMap;
import io.espalier.fastpath.port.Workforce;
import io.espalier.fastpath.table.Grace;
import io.espalier.fastpath.table.Tables;
import java.util.function.Supplier;

/**
 * What all the workers share.
 *
 * @param ports gives the latest map
 * @param wakeHost called after a burst that had frames for the host
 */
public record Surroundings(
        Workforce workforce,
        Tables tables,
        Grace grace,
        Pools pools,
        Supplier<PortMap> ports,
        HostQueues host,
        Runnable wakeHost) {}
