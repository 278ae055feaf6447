package io.espalier.bindings.socket;

import static io.espalier.bindings.socket.SocketCalls.LIBC;

import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import org.agrona.BufferUtil;

/** Lets one thread sleep until a socket has something to read, another thread wakes it, or time runs out. */
public final class Sleeper implements AutoCloseable {
    private static final int EFD_NONBLOCK_CLOEXEC = 0x800 | 0x80000;
    private static final short POLLIN = 1;
    private static final int POLLFD_BYTES = 8;
    private static final int POLLFD_REVENTS = 6;
    private static final int MAX_WATCHED = 16;
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

    private final int alarm;
    private final ByteBuffer watched = DatagramSocket.nativeBuffer(MAX_WATCHED * POLLFD_BYTES);
    private final ByteBuffer scratch = DatagramSocket.nativeBuffer(2 * Long.BYTES);

    public Sleeper() throws KernelException {
        alarm = KernelException.check(LIBC.eventfd(0, EFD_NONBLOCK_CLOEXEC), "create an eventfd");
        watch(alarm);
    }

    public void watch(int fd) {
        watched.putInt(fd).putShort(POLLIN).putShort((short) 0);
    }

    public void sleep(long timeoutNs) {
        scratch.putLong(0, timeoutNs / SECOND_NS).putLong(Long.BYTES, timeoutNs % SECOND_NS);
        int ready = LIBC.ppoll(
                BufferUtil.address(watched), watched.position() / POLLFD_BYTES, BufferUtil.address(scratch), 0);
        if (ready > 0 && watched.getShort(POLLFD_REVENTS) != 0) {
            LIBC.read(alarm, BufferUtil.address(scratch), Long.BYTES);
        }
    }

    /** Ends the present sleep, or else the next one. Any thread may call it. */
    public void wake() {
        LIBC.write(alarm, new long[] {1}, Long.BYTES);
    }

    @Override
    public void close() {
        LIBC.close(alarm);
    }
}
