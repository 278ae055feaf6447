package io.espalier.bindings.linux;

import static io.espalier.bindings.linux.LinuxCalls.LIBC;
import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.bindings.socket.KernelException;

/** Lets one thread sleep until a watched file has news, another thread wakes it, or time runs out. */
public final class Epoll implements AutoCloseable {
    /** The tag of the news that {@link #wake} was called. */
    public static final int WOKEN = -1;

    private static final int CLOEXEC = 0x80000;
    private static final int NONBLOCK = 0x800;
    private static final int ADD = 1;
    private static final int READABLE = 1;
    private static final int EDGE_TRIGGERED = 1 << 31;
    private static final int EVENT_BYTES = 12;
    private static final int MAX_EVENTS = 64;

    private final int epoll;
    private final int alarm;
    private final Pages memory = Pages.of(Long.BYTES + MAX_EVENTS * EVENT_BYTES);

    public Epoll() throws KernelException {
        epoll = Errno.check(LIBC.epoll_create1(CLOEXEC), "create an epoll set");
        alarm = Errno.check(LIBC.eventfd(0, CLOEXEC | NONBLOCK), "create an eventfd");
        putLong(memory.address(), 1);
        watchArrivals(alarm, WOKEN);
    }

    /** Reports the file for as long as it has something to read, until it is closed. Any thread may call it. */
    public void watch(int fd, int tag) throws KernelException {
        add(fd, tag, READABLE);
    }

    /** Reports the file once for each change, until it is closed. Any thread may call it. */
    public void watchArrivals(int fd, int tag) throws KernelException {
        add(fd, tag, READABLE | EDGE_TRIGGERED);
    }

    /** Returns how many files have news. */
    public int await(int timeoutMs) {
        return Math.max(0, LIBC.epoll_wait(epoll, memory.address() + Long.BYTES, MAX_EVENTS, timeoutMs));
    }

    /** The tag of one of the files that the last {@link #await} counted. */
    public int tag(int index) {
        return getInt(memory.address() + Long.BYTES + (long) index * EVENT_BYTES + Integer.BYTES);
    }

    /** Ends the present wait, or else the next one. Any thread may call it. */
    public void wake() {
        LIBC.write(alarm, memory.address(), Long.BYTES);
    }

    @Override
    public void close() {
        LIBC.close(alarm);
        LIBC.close(epoll);
        memory.close();
    }

    private void add(int fd, int tag, int events) throws KernelException {
        Errno.check(LIBC.epoll_ctl(epoll, ADD, fd, new int[] {events, tag, 0}), "watch a file");
    }
}
