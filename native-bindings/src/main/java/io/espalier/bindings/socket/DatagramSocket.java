package io.espalier.bindings.socket;

import static io.espalier.bindings.socket.KernelException.check;
import static io.espalier.bindings.socket.SocketCalls.LIBC;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.agrona.BufferUtil;

/**
 * A raw socket that never blocks, with one set of buffers for its messages. To send, call {@link #clear}, fill the
 * buffers and call {@link #send}; after {@link #receive}, read them. For one thread.
 */
public final class DatagramSocket implements AutoCloseable {
    private static final int SOCK_RAW_NONBLOCK_CLOEXEC = 3 | 0x800 | 0x80000;
    private static final int SOL_SOCKET = 1;
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_RCVBUFFORCE = 33;

    // struct msghdr, followed by its one struct iovec.
    private static final int NAME = 0;
    private static final int NAME_LENGTH = 8;
    private static final int IOV = 16;
    private static final int IOV_COUNT = 24;
    private static final int CONTROL = 32;
    private static final int CONTROL_LENGTH = 40;
    private static final int DATA = 56;
    private static final int DATA_LENGTH = 64;

    private final int fd;
    private final ByteBuffer header = nativeBuffer(72);
    private final ByteBuffer address = nativeBuffer(128);
    private final ByteBuffer control = nativeBuffer(4096);
    private final ByteBuffer data = nativeBuffer(1 << 17);

    public DatagramSocket(int domain, int protocol, String description) throws KernelException {
        fd = check(LIBC.socket(domain, SOCK_RAW_NONBLOCK_CLOEXEC, protocol), "open " + description);
        header.putLong(NAME, BufferUtil.address(address))
                .putLong(IOV, BufferUtil.address(header) + DATA)
                .putLong(IOV_COUNT, 1)
                .putLong(CONTROL, BufferUtil.address(control))
                .putLong(DATA, BufferUtil.address(data));
    }

    public int fd() {
        return fd;
    }

    /** The peer's struct sockaddr. */
    public ByteBuffer address() {
        return address;
    }

    /** The ancillary data. */
    public ByteBuffer control() {
        return control;
    }

    public ByteBuffer data() {
        return data;
    }

    public void setOption(int level, int option, int value) throws KernelException {
        check(LIBC.setsockopt(fd, level, option, new int[] {value}, Integer.BYTES), "set socket option " + option);
    }

    /** Asks for queues of this size. Without privilege in the first namespace, the system's limit caps them. */
    public void enlargeQueues(int bytes) throws KernelException {
        try {
            setOption(SOL_SOCKET, SO_RCVBUFFORCE, bytes);
            setOption(SOL_SOCKET, SO_SNDBUFFORCE, bytes);
        } catch (KernelException e) {
            setOption(SOL_SOCKET, SO_RCVBUF, bytes);
            setOption(SOL_SOCKET, SO_SNDBUF, bytes);
        }
    }

    public void clear() {
        address.clear();
        control.clear();
        data.clear();
    }

    /** Binds to what has been put in {@link #address}. */
    public void bind() throws KernelException {
        check(LIBC.bind(fd, BufferUtil.address(address), address.position()), "bind a socket");
    }

    /** Sends what has been put in the buffers, or returns false if the socket's queue is full. */
    public boolean send() throws KernelException {
        describe(address.position(), control.position(), data.position());
        return succeeded(LIBC.sendmsg(fd, BufferUtil.address(header), 0), "send");
    }

    /** Takes the next message into the buffers, or returns false if there is none. */
    public boolean receive() throws KernelException {
        clear();
        describe(address.capacity(), control.capacity(), data.capacity());
        long length = LIBC.recvmsg(fd, BufferUtil.address(header), 0);
        if (!succeeded(length, "receive")) {
            return false;
        }
        control.limit((int) header.getLong(CONTROL_LENGTH));
        data.limit((int) length);
        return true;
    }

    @Override
    public void close() {
        LIBC.close(fd);
    }

    static ByteBuffer nativeBuffer(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
    }

    private void describe(int addressLength, int controlLength, int dataLength) {
        header.putInt(NAME_LENGTH, addressLength)
                .putLong(CONTROL_LENGTH, controlLength)
                .putLong(DATA_LENGTH, dataLength);
    }

    private static boolean succeeded(long result, String action) throws KernelException {
        if (result >= 0) {
            return true;
        }
        int errno = KernelException.lastErrno();
        if (errno == KernelException.EAGAIN || errno == KernelException.EINTR) {
            return false;
        }
        throw new KernelException(action, errno);
    }
}
