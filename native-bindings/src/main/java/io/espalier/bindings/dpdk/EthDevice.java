package io.espalier.bindings.dpdk;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.agrona.BufferUtil;

/** A DPDK Ethernet device. One thread at a time may use each queue, and one may call the other methods. */
public final class EthDevice implements AutoCloseable {
    /** What {@link #linkSpeed} returns while there is no link. */
    public static final int LINK_DOWN = -1;

    /** The most devices that DPDK's default build holds. */
    public static final int MAX_DEVICES = 32;

    private static final int FACTS = 14;

    private final int port;
    private final String name;
    private final ByteBuffer losses = ByteBuffer.allocateDirect(4 * Long.BYTES).order(ByteOrder.nativeOrder());

    private EthDevice(int port, String name) {
        this.port = port;
        this.name = name;
    }

    /**
     * Attaches a device.
     *
     * @param arguments a PCI address or a virtual device's name, with any driver arguments after a comma
     */
    public static EthDevice probe(String arguments) throws DpdkException {
        Shim.takeComplaint();
        return probed(arguments, Shim.CALLS.esp_port_probe(arguments));
    }

    /** Attaches an af_packet device of one queue, which gets IP fragments as they came, not reassembled. */
    public static EthDevice probePacketSocket(String arguments) throws DpdkException {
        Shim.takeComplaint();
        return probed(arguments, Dpdk.onOwnThread(() -> {
            // On a kernel without seccomp the device still carries everything but fragments.
            Shim.CALLS.esp_thread_skip_packet_fanout();
            return Shim.CALLS.esp_port_probe(arguments);
        }));
    }

    public Capabilities capabilities() throws DpdkException {
        long[] facts = new long[FACTS];
        Shim.check(Shim.CALLS.esp_port_describe(port, facts), "query " + name);
        return new Capabilities(
                Shim.CALLS.esp_port_driver(port),
                (int) facts[0],
                (int) facts[1],
                queues(facts, 2),
                queues(facts, 6),
                facts[10],
                facts[11],
                facts[12],
                facts[13] != 0);
    }

    /** Sets up the queues and starts the device. It receives into buffers from the pool. */
    public void start(DeviceSettings settings, Mempool pool) throws DpdkException {
        Shim.takeComplaint();
        Shim.check(Shim.CALLS.esp_port_start(port, settings.toNumbers(), pool.address()), "start " + name);
    }

    /** Puts the addresses of up to this many packets in a native array, and returns how many. */
    public int receive(int queue, long array, int count) {
        return Shim.CALLS.esp_rx_burst(port, queue, array, count);
    }

    /** Returns how many of the packets the device took. The rest are still the caller's. */
    public int transmit(int queue, long array, int count) {
        return Shim.CALLS.esp_tx_burst(port, queue, array, count);
    }

    public byte[] mac() {
        byte[] mac = new byte[6];
        Shim.CALLS.esp_port_get_mac(port, mac);
        return mac;
    }

    /** Returns whether the device agreed. */
    public boolean setMac(byte[] mac) {
        return Shim.CALLS.esp_port_set_mac(port, mac) == 0;
    }

    /** Returns whether the device agreed. */
    public boolean acceptAllFrames() {
        return Shim.CALLS.esp_port_promiscuous(port) == 0;
    }

    /** Returns whether the device agreed. */
    public boolean acceptAllMulticast() {
        return Shim.CALLS.esp_port_all_multicast(port) == 0;
    }

    /** In Mbit/s: zero if unknown, or {@link #LINK_DOWN}. It does not wait for a link to come up. */
    public int linkSpeed() {
        return Math.max(LINK_DOWN, Shim.CALLS.esp_port_link(port));
    }

    /** Reads the device's counts of frames missed, received with errors, left without a buffer, and not sent. */
    public void readLosses(long[] four) {
        Shim.CALLS.esp_port_losses(port, BufferUtil.address(losses));
        for (int i = 0; i < four.length; i++) {
            four[i] = losses.getLong(i * Long.BYTES);
        }
    }

    /** Stops and detaches the device, which frees the buffers in its queues. */
    @Override
    public void close() {
        Shim.CALLS.esp_port_remove(port);
    }

    private static EthDevice probed(String arguments, int result) throws DpdkException {
        String name = arguments.split(",", 2)[0];
        return new EthDevice((int) Shim.check(result, "attach " + name), name);
    }

    private static Capabilities.Queues queues(long[] facts, int at) {
        return new Capabilities.Queues((int) facts[at], (int) facts[at + 1], (int) facts[at + 2], (int) facts[at + 3]);
    }
}
