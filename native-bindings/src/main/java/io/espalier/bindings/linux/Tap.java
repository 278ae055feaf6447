package io.espalier.bindings.linux;

import static io.espalier.bindings.linux.LinuxCalls.LIBC;

import io.espalier.bindings.socket.KernelException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.agrona.BufferUtil;

/** A TAP interface, which lasts until it is closed or the process ends. One thread may move frames while another sets it up. */
public final class Tap implements AutoCloseable {
    private static final int READ_WRITE_NONBLOCK_CLOEXEC = 0x2 | 0x800 | 0x80000;
    private static final int TUNSETIFF = 0x400454CA;
    private static final int TUNSETCARRIER = 0x400454E2;
    private static final short TAP_NO_PACKET_INFO_EXCLUSIVE = (short) (0x2 | 0x1000 | 0x8000);

    private final int fd;
    private final ByteBuffer flag = ByteBuffer.allocateDirect(Integer.BYTES).order(ByteOrder.nativeOrder());

    /** Creates the interface, which must not exist. */
    public Tap(LinuxInterface wanted) throws KernelException {
        fd = Errno.check(LIBC.open("/dev/net/tun", READ_WRITE_NONBLOCK_CLOEXEC), "open /dev/net/tun");
        try {
            Errno.check(
                    wanted.call(fd, TUNSETIFF, TAP_NO_PACKET_INFO_EXCLUSIVE),
                    "create the host interface " + wanted.name());
        } catch (KernelException e) {
            close();
            throw e;
        }
    }

    public int fd() {
        return fd;
    }

    public void setCarrier(boolean on) {
        flag.putInt(0, on ? 1 : 0);
        LIBC.ioctl(fd, TUNSETCARRIER, BufferUtil.address(flag));
    }

    /** Takes a frame that Linux has sent. Returns its length, or a negative number if there is none. */
    public int read(long address, int capacity) {
        return (int) LIBC.read(fd, address, capacity);
    }

    /** Gives Linux a frame. Returns false if it was not taken, as when the interface is down. */
    public boolean write(long address, int length) {
        return LIBC.write(fd, address, length) >= 0;
    }

    @Override
    public void close() {
        LIBC.close(fd);
    }
}
