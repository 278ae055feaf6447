package io.espalier.fastpath.port;

import io.espalier.bindings.dpdk.DpdkException;
import io.espalier.bindings.dpdk.EthDevice;
import io.espalier.bindings.linux.LinuxInterface;
import io.espalier.bindings.linux.PacketSocket;
import io.espalier.bindings.socket.KernelException;
import io.espalier.shm.command.PortSpec;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.BitUtil;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** A Linux interface that DPDK's af_packet driver reads, with what that driver lacks. */
final class KernelLink implements AutoCloseable {
    /** A worker that shares its core can be kept waiting for most of a second, at a few thousand packets a second. */
    private static final int DEFAULT_FRAMES = 4096;

    /** A whole number of pages, and of frames of either size. */
    private static final int FRAMES_PER_BLOCK = 8;

    private static final AtomicInteger SERIAL = new AtomicInteger();

    /** Linux still sees the frames. These keep it from answering them, and from delivering them beside the twin's. */
    private static final Map<String, String> SILENCE =
            Map.of("ipv4/conf/%s/rp_filter", "1", "ipv4/conf/%s/arp_ignore", "8", "ipv6/conf/%s/disable_ipv6", "1");

    private final LinuxInterface link;
    private final int index;
    private final Map<Path, String> earlierSettings = new HashMap<>();
    private @Nullable PacketSocket socket;

    KernelLink(String name) throws IOException {
        link = new LinuxInterface(name);
        index = link.index();
        if (index == 0) {
            link.close();
            throw new IOException("there is no Linux interface " + name + ": 'ip link' lists those in this namespace");
        }
    }

    /** Takes the interface over and attaches the driver. */
    EthDevice attach(PortSpec port) throws IOException {
        PacketSocket.checkPrivilege();
        fitMtu(port.mtu());
        for (Map.Entry<String, String> setting : SILENCE.entrySet()) {
            silence(Path.of("/proc/sys/net", setting.getKey().replace("%s", link.name())), setting.getValue());
        }
        link.bringUp();
        // The driver copies a whole ring frame into a buffer without looking, so a frame must be no larger.
        BufferSize size = BufferSize.forMtu(port.mtu());
        int usual = size == BufferSize.JUMBO ? DEFAULT_FRAMES / 4 : DEFAULT_FRAMES;
        int frames =
                BitUtil.align(port.tuning().descriptors() > 0 ? port.tuning().descriptors() : usual, FRAMES_PER_BLOCK);
        // Through the queueing discipline, so that tcpdump and tc work on the interface.
        EthDevice device = probe(
                "net_af_packet_k" + SERIAL.incrementAndGet() + ",iface=" + link.name() + ",qdisc_bypass=0,framesz="
                        + size.room() + ",blocksz=" + size.room() * FRAMES_PER_BLOCK + ",framecnt=" + frames);
        try {
            socket = PacketSocket.boundTo(index).orElseThrow(() -> new IOException(link.name() + " has gone"));
            socket.prepare();
            return device;
        } catch (IOException e) {
            device.close();
            throw e;
        }
    }

    void fitMtu(int mtu) throws KernelException {
        if (link.mtu() < mtu) {
            link.setMtu(mtu);
        }
    }

    /** The file that becomes readable when a frame arrives. */
    int fd() {
        return Objects.requireNonNull(socket).fd();
    }

    /** The driver always says that the link is up. */
    boolean hasCarrier() {
        return link.hasCarrier() && link.index() == index;
    }

    /** Whether the interface was deleted and another has taken its name. */
    boolean isReplaced() {
        int now = link.index();
        return now != 0 && now != index;
    }

    void resume() {
        Objects.requireNonNull(socket).resume();
    }

    long missed() {
        return Objects.requireNonNull(socket).missed();
    }

    /** Gives the interface back to Linux. */
    @Override
    public void close() {
        if (link.index() == index) {
            earlierSettings.forEach((path, value) -> CloseHelper.quietClose(() -> Files.writeString(path, value)));
        }
        link.close();
    }

    private static EthDevice probe(String arguments) throws IOException {
        try {
            return EthDevice.probePacketSocket(arguments);
        } catch (DpdkException e) {
            // The driver locks its rings in memory.
            throw String.valueOf(e.getMessage()).contains("mmap failed")
                    ? new IOException(
                            e.getMessage() + ": run as root, with CAP_IPC_LOCK, or after 'ulimit -l unlimited'", e)
                    : e;
        }
    }

    private void silence(Path setting, String value) throws IOException {
        if (!Files.exists(setting)) {
            return;
        }
        try (InputStream in = Files.newInputStream(setting)) {
            String earlier = new String(in.readNBytes(64), StandardCharsets.US_ASCII).strip();
            if (!earlier.equals(value)) {
                Files.writeString(setting, value);
                earlierSettings.put(setting, earlier);
            }
        } catch (IOException e) {
            throw new IOException(
                    "cannot set " + setting + " to " + value + ": run as root, with /proc/sys writable", e);
        }
    }
}
