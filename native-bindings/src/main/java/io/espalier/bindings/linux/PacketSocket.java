package io.espalier.bindings.linux;

import static io.espalier.bindings.linux.LinuxCalls.LIBC;

import io.espalier.bindings.socket.KernelException;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.agrona.BufferUtil;

/** A packet socket that DPDK's af_packet driver has opened and owns. The driver leaves out what is here. */
public final class PacketSocket {
    private static final short AF_PACKET = 17;
    private static final int SOL_SOCKET = 1;
    private static final int SO_ERROR = 4;
    private static final int SO_SNDBUF = 7;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SOL_PACKET = 263;
    private static final int PACKET_ADD_MEMBERSHIP = 1;
    private static final int PACKET_STATISTICS = 6;
    private static final int PACKET_IGNORE_OUTGOING = 23;
    private static final int PACKET_MR_PROMISC = 1;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int VALUE_BYTES = 32;

    private final int fd;
    private final ByteBuffer scratch =
            ByteBuffer.allocateDirect(VALUE_BYTES + Integer.BYTES).order(ByteOrder.nativeOrder());
    private long missed;

    private PacketSocket(int fd) {
        this.fd = fd;
    }

    /** Throws what opening a packet socket would, which the driver does not pass on. */
    public static void checkPrivilege() throws KernelException {
        LIBC.close(Errno.check(LIBC.socket(AF_PACKET, 3, 0), "open a packet socket"));
    }

    /** The packet socket of this process that is bound to the interface. */
    public static Optional<PacketSocket> boundTo(int interfaceIndex) {
        return Stream.of(Objects.requireNonNullElse(new File("/proc/self/fd").list(), new String[0]))
                .map(fd -> new PacketSocket(Integer.parseInt(fd)))
                .filter(socket -> socket.boundIndex() == interfaceIndex)
                .findFirst();
    }

    public int fd() {
        return fd;
    }

    /** Makes it take every frame that arrives, and none that the host sends, and keeps sending from ever blocking. */
    public void prepare() throws KernelException {
        Errno.check(
                set(SOL_PACKET, PACKET_ADD_MEMBERSHIP, boundIndex(), PACKET_MR_PROMISC, 0, 0), "receive all frames");
        Errno.check(set(SOL_PACKET, PACKET_IGNORE_OUTGOING, 1), "ignore outgoing frames");
        // With a full ring the driver waits until the socket is writable, which a large enough buffer always is.
        if (set(SOL_SOCKET, SO_SNDBUFFORCE, Integer.MAX_VALUE / 2) < 0) {
            Errno.check(set(SOL_SOCKET, SO_SNDBUF, Integer.MAX_VALUE / 2), "enlarge a send buffer");
        }
    }

    /** Clears the error that a link flap leaves, and sends any frames that it stranded in the ring. */
    public void resume() {
        read(SOL_SOCKET, SO_ERROR);
        LIBC.send(fd, 0, 0, MSG_DONTWAIT);
    }

    /** Frames that found the receive ring full, since the socket was opened. */
    public long missed() {
        if (read(SOL_PACKET, PACKET_STATISTICS) == 0) {
            missed += Integer.toUnsignedLong(scratch.getInt(Integer.BYTES));
        }
        return missed;
    }

    private int boundIndex() {
        scratch.putInt(VALUE_BYTES, VALUE_BYTES);
        long address = BufferUtil.address(scratch);
        return LIBC.getsockname(fd, address, address + VALUE_BYTES) == 0 && scratch.getShort(0) == AF_PACKET
                ? scratch.getInt(Integer.BYTES)
                : -1;
    }

    private int read(int level, int option) {
        scratch.putInt(VALUE_BYTES, Long.BYTES);
        long address = BufferUtil.address(scratch);
        return LIBC.getsockopt(fd, level, option, address, address + VALUE_BYTES);
    }

    private int set(int level, int option, int... value) {
        return LIBC.setsockopt(fd, level, option, value, value.length * Integer.BYTES);
    }
}
