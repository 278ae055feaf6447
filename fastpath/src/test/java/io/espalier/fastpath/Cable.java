package io.espalier.fastpath;

import static org.agrona.UnsafeApi.getLong;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.bindings.dpdk.DeviceSettings;
import io.espalier.bindings.dpdk.EthDevice;
import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.bindings.dpdk.Mempool;
import io.espalier.bindings.linux.Pages;
import io.espalier.shm.command.Device;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.CloseHelper;
import org.agrona.concurrent.UnsafeBuffer;

/** The far end of a port: a memif device, which takes as many frames as its ring holds until the test reads them. */
final class Cable implements AutoCloseable {
    static final int RING_FRAMES = 2048;

    private static final AtomicInteger SERIAL = new AtomicInteger();

    /** The device for the fast path to open. */
    final Device farEnd;

    private final Mempool pool = new Mempool(127, 0, 10_368, -1);
    private final Pages slot = Pages.of(Long.BYTES);
    private final EthDevice device;
    private boolean cut;

    Cable() throws IOException {
        int serial = SERIAL.incrementAndGet();
        String common =
                ",socket=espalier-test-" + ProcessHandle.current().pid() + "-" + serial + ",rsize=11,bsize=10240";
        device = EthDevice.probe("net_memif_peer" + serial + ",role=server" + common);
        device.start(DeviceSettings.PLAIN, pool);
        farEnd = Device.vdev("net_memif" + serial + ",role=client" + common);
    }

    boolean isUp() {
        return device.linkSpeed() != EthDevice.LINK_DOWN;
    }

    void send(byte[] frame) {
        assertThat(pool.take(slot.address(), 1)).isTrue();
        long mbuf = getLong(slot.address());
        Mbuf.frame(mbuf, 0, frame.length);
        new UnsafeBuffer(Mbuf.data(mbuf), frame.length).putBytes(0, frame);
        assertThat(device.transmit(0, slot.address(), 1))
                .as("room in the cable")
                .isOne();
    }

    List<byte[]> receive() {
        List<byte[]> frames = new ArrayList<>();
        while (device.receive(0, slot.address(), 1) == 1) {
            long mbuf = getLong(slot.address());
            frames.add(bytesAt(Mbuf.data(mbuf), Mbuf.packetLength(mbuf)));
            Mbuf.free(slot.address(), 1);
        }
        return frames;
    }

    static byte[] bytesAt(long address, int length) {
        byte[] bytes = new byte[length];
        new UnsafeBuffer(address, length).getBytes(0, bytes);
        return bytes;
    }

    @Override
    public void close() {
        if (!cut) {
            cut = true;
            CloseHelper.closeAll(device, pool, slot);
        }
    }
}
