package io.espalier.bindings.linux;

import static io.espalier.bindings.linux.LinuxCalls.LIBC;

import io.espalier.bindings.socket.KernelException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.agrona.BufferUtil;

/** The settings of a network interface in this thread's namespace. It need not exist. One thread uses it. */
public final class LinuxInterface implements AutoCloseable {
    private static final int NAME_BYTES = 16;
    private static final int REQUEST_BYTES = 40;
    private static final int AF_INET = 2;
    private static final int DGRAM_CLOEXEC = 2 | 0x80000;
    private static final int SIOCGIFFLAGS = 0x8913;
    private static final int SIOCSIFFLAGS = 0x8914;
    private static final int SIOCGIFMTU = 0x8921;
    private static final int SIOCSIFMTU = 0x8922;
    private static final int SIOCSIFHWADDR = 0x8924;
    private static final int SIOCGIFINDEX = 0x8933;
    private static final int SIOCSIFTXQLEN = 0x8943;
    private static final int SIOCETHTOOL = 0x8946;
    private static final int ETHTOOL_GLINK = 0xA;
    private static final int IFF_UP = 0x1;
    private static final int IFF_RUNNING = 0x40;
    private static final short ARPHRD_ETHER = 1;

    private final String name;
    private final int socket;
    private final ByteBuffer request =
            ByteBuffer.allocateDirect(REQUEST_BYTES + Long.BYTES).order(ByteOrder.nativeOrder());

    /** The name must pass {@link #isValidName}. */
    public LinuxInterface(String name) throws KernelException {
        if (!isValidName(name)) {
            throw new IllegalArgumentException("not an interface name: " + name);
        }
        this.name = name;
        socket = Errno.check(LIBC.socket(AF_INET, DGRAM_CLOEXEC, 0), "open a socket");
        request.put(0, name.getBytes(StandardCharsets.UTF_8));
    }

    /** Whether Linux would take the name as it stands. */
    public static boolean isValidName(String name) {
        return name.matches("[^\\s\\p{Cntrl}/:%]+")
                && !name.matches("\\.\\.?|all|default")
                && name.getBytes(StandardCharsets.UTF_8).length < NAME_BYTES;
    }

    public String name() {
        return name;
    }

    /** Zero if there is no such interface. */
    public int index() {
        return call(SIOCGIFINDEX) < 0 ? 0 : request.getInt(NAME_BYTES);
    }

    /** Whether it is up and has a link. */
    public boolean hasCarrier() {
        // The driver knows at once. The flag can lag by a second, so it is only for drivers that will not say.
        request.putLong(NAME_BYTES, BufferUtil.address(request) + REQUEST_BYTES).putLong(REQUEST_BYTES, ETHTOOL_GLINK);
        if (call(SIOCETHTOOL) == 0) {
            return request.getInt(REQUEST_BYTES + Integer.BYTES) != 0;
        }
        return call(SIOCGIFFLAGS) == 0 && (request.getShort(NAME_BYTES) & IFF_RUNNING) != 0;
    }

    public int mtu() throws KernelException {
        Errno.check(call(SIOCGIFMTU), "read the MTU of " + name);
        return request.getInt(NAME_BYTES);
    }

    public void setMtu(int mtu) throws KernelException {
        request.putInt(NAME_BYTES, mtu);
        Errno.check(call(SIOCSIFMTU), "set the MTU of " + name + " to " + mtu);
    }

    public void setMac(byte[] mac) throws KernelException {
        request.putShort(NAME_BYTES, ARPHRD_ETHER).put(NAME_BYTES + Short.BYTES, mac);
        Errno.check(call(SIOCSIFHWADDR), "set the MAC address of " + name);
    }

    public void setQueueLength(int packets) throws KernelException {
        request.putInt(NAME_BYTES, packets);
        Errno.check(call(SIOCSIFTXQLEN), "set the queue length of " + name);
    }

    public void bringUp() throws KernelException {
        Errno.check(call(SIOCGIFFLAGS), "read the flags of " + name);
        request.putShort(NAME_BYTES, (short) (request.getShort(NAME_BYTES) | IFF_UP));
        Errno.check(call(SIOCSIFFLAGS), "bring " + name + " up");
    }

    @Override
    public void close() {
        LIBC.close(socket);
    }

    /** Makes a request that takes the interface's name and some flags, on another file. */
    int call(int fd, int command, short flags) {
        request.putShort(NAME_BYTES, flags);
        return LIBC.ioctl(fd, command, BufferUtil.address(request));
    }

    private int call(int command) {
        return LIBC.ioctl(socket, command, BufferUtil.address(request));
    }
}
