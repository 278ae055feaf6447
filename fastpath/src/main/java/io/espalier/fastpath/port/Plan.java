package io.espalier.fastpath.port;

import io.espalier.bindings.dpdk.Capabilities;
import io.espalier.bindings.dpdk.DeviceSettings;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.shm.RefusedException;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.event.Refusal;
import java.util.Set;
import org.agrona.BitUtil;

/**
 * How a device will be run: what was asked for, fitted to what the device says it can do.
 *
 * @param sharing whether it is sent chains that share a payload
 */
record Plan(DeviceSettings settings, BufferSize buffers, boolean sharing) {
    private static final int DEFAULT_DESCRIPTORS = 1024;

    /** Room for a burst beside the batch that a driver has not yet freed. */
    private static final int MIN_DESCRIPTORS = 128;

    /** Software drivers whose transmit code follows a chain, though in DPDK 22.11 they do not say so. */
    private static final Set<String> TAKE_CHAINS = Set.of("net_af_packet", "net_pcap", "net_null");

    /** It passes the buffers themselves to a receiver, which would then write to a shared payload. */
    private static final String PASSES_BUFFERS_ON = "net_ring";

    static Plan negotiate(PortSpec port, Capabilities device, int workers) {
        boolean hardware = port.device().kind() == Device.Kind.PCI;
        PortSpec.Tuning tuning = port.tuning();
        // A software device's limit is nominal: it carries whatever fits its buffers.
        if (hardware && port.mtu() > device.maxMtu()) {
            throw refusal(port, "carries an MTU of " + device.maxMtu() + " at most: lower mtu");
        }
        int rxQueues = Math.max(1, tuning.queues());
        if (rxQueues > Math.max(1, device.rx().maxCount())) {
            throw refusal(port, "has " + device.rx().maxCount() + " receive queues: lower queues");
        }
        // Addresses and labels only: ports would send a stream's fragments to different workers.
        long rss = rxQueues > 1 ? device.rss() & (Capabilities.RSS_IP | Capabilities.RSS_MPLS) : 0;
        // Without this bit, as on an i40e, whole datagrams would take one queue and fragments another.
        if (hardware && rxQueues > 1 && (rss & Capabilities.RSS_IPV4) == 0) {
            throw refusal(port, "cannot spread frames over queues by their addresses alone: leave out queues");
        }
        boolean sharing = shares(tuning.sharing(), device, hardware);
        // Fast free is never asked for. It needs one pool and no shared buffers, and copies come from several pools.
        long txOffloads = sharing ? device.txOffloads() & Capabilities.TX_MULTI_SEGS : 0;
        DeviceSettings settings = new DeviceSettings(
                Math.min(port.mtu() + Ethernet.TAG, device.maxMtu()),
                Math.min(rxQueues, device.rx().maxCount()),
                descriptors(tuning, device.rx()),
                // A software device's queues must pair with its peer's, so it gets only as many as were asked for.
                Math.min(hardware ? workers : rxQueues, device.tx().maxCount()),
                descriptors(tuning, device.tx()),
                0,
                txOffloads,
                rss,
                device.linkInterrupt());
        return new Plan(settings, BufferSize.forMtu(port.mtu()), sharing);
    }

    /** The most buffers that a NIC's queues hold. */
    int buffersHeld() {
        return settings.rxQueues() * settings.rxDescriptors() + settings.txQueues() * settings.txDescriptors();
    }

    private static boolean shares(PortSpec.Sharing wanted, Capabilities device, boolean hardware) {
        boolean able =
                ((device.txOffloads() & Capabilities.TX_MULTI_SEGS) != 0 || TAKE_CHAINS.contains(device.driver()))
                        && !device.driver().equals(PASSES_BUFFERS_ON);
        return able && (wanted == PortSpec.Sharing.ON || (wanted == PortSpec.Sharing.AUTO && !hardware));
    }

    /** Drivers want more than their stated step: a multiple of their batch of 32, and for vector code a power of two. */
    private static int descriptors(PortSpec.Tuning tuning, Capabilities.Queues limits) {
        int least = Math.max(MIN_DESCRIPTORS, Math.max(limits.minDescriptors(), limits.descriptorStep()));
        int rounded = BitUtil.findNextPositivePowerOfTwo(
                Math.max(least, tuning.descriptors() > 0 ? tuning.descriptors() : DEFAULT_DESCRIPTORS));
        return limits.maxDescriptors() > 0
                ? Math.min(rounded, Integer.highestOneBit(limits.maxDescriptors()))
                : rounded;
    }

    private static RefusedException refusal(PortSpec port, String problem) {
        return new RefusedException(Refusal.PORT_FAILED, port.device().name() + " " + problem);
    }
}
