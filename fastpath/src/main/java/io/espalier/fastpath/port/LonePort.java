package io.espalier.fastpath.port;

import io.espalier.bindings.dpdk.Mempool;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.PortSpec;
import java.io.IOException;

/** A device opened as a router would open it, for a program that is no router. One thread sends, and one receives. */
public final class LonePort implements AutoCloseable {
    private final Wire wire;
    private final MacAddress mac;
    private final Mempool pool;

    /** @throws io.espalier.shm.RefusedException if the device cannot do what is asked */
    public LonePort(Device device, int mtu, Pools pools) throws IOException {
        PortSpec spec = new PortSpec("-", device, MacAddress.NONE, mtu, true);
        PortRules.check(spec, true);
        wire = Wire.open(spec, pools, 1);
        try {
            mac = wire.adjust(spec);
            pool = pools.provide(wire.plan().buffers(), wire.capabilities().node());
        } catch (IOException e) {
            wire.close();
            throw e;
        }
    }

    public MacAddress mac() {
        return mac;
    }

    /** Buffers that hold any frame of this port. */
    public Mempool pool() {
        return pool;
    }

    public int receive(long array, int count) {
        return wire.receive(0, array, count);
    }

    public int transmit(long array, int count) {
        return wire.transmit(0, array, count);
    }

    /** In Mbit/s: zero if unknown, and negative while there is no link. */
    public int linkSpeed() {
        wire.checkLink();
        return wire.speed();
    }

    /** The frames that have arrived and found no room. */
    public long missed() {
        long[] losses = new long[4];
        wire.readLosses(losses);
        return losses[0];
    }

    @Override
    public void close() {
        wire.close();
    }
}
