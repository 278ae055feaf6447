package io.espalier.fastpath.host;

import io.espalier.bindings.linux.Epoll;
import io.espalier.bindings.linux.LinuxInterface;
import io.espalier.bindings.linux.Pages;
import io.espalier.bindings.linux.Tap;
import io.espalier.bindings.socket.KernelException;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.MacAddress;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.MessageHandler;
import org.jspecify.annotations.Nullable;

/** Moves frames between the host queues and one TAP interface for each port. It is the agent of its own thread. */
public final class TapBridge implements HostInterfaces, Agent {
    private static final int BATCH = 64;
    private static final int FRAME_BYTES = 1 << 16;

    /** Room for the burst of messages with which a router sets up many trees at once. */
    private static final int TAP_QUEUE_PACKETS = 10_000;

    private static final long BACK_OFF_NS = 100_000;

    private final HostQueues queues;
    private final FrameQueue[] inbound;
    private final Epoll epoll;
    private final Runnable wakeSender;
    private final int sleepMs;
    private final @Nullable Tap[] taps = new Tap[Limits.MAX_PORTS];
    private final BitSet readable = new BitSet(Limits.MAX_PORTS);
    private final Pages frame = Pages.of(FRAME_BYTES);
    private final MessageHandler toTap = FrameQueue.handler(this::write);
    private final AtomicLong undelivered = new AtomicLong();

    /**
     * Makes a bridge with no interfaces.
     *
     * @param epoll what this thread sleeps on
     * @param sleepMs the longest sleep, which is the delay of a frame whose worker does not wake the epoll
     * @param wakeSender called when there are frames from the host
     */
    public TapBridge(HostQueues queues, Epoll epoll, int sleepMs, Runnable wakeSender) {
        this.queues = queues;
        inbound = queues.toHost().toArray(FrameQueue[]::new);
        this.epoll = epoll;
        this.sleepMs = sleepMs;
        this.wakeSender = wakeSender;
    }

    @Override
    public Twin create(int port, String name) throws KernelException {
        LinuxInterface settings = new LinuxInterface(name);
        Tap tap = null;
        try {
            tap = new Tap(settings);
            settings.setQueueLength(TAP_QUEUE_PACKETS);
            epoll.watchArrivals(tap.fd(), port);
        } catch (KernelException e) {
            CloseHelper.quietCloseAll(tap, settings);
            throw e;
        }
        attach(port, tap);
        return new TapTwin(port, tap, settings);
    }

    /** Frames that the host would not take. */
    public long undelivered() {
        return undelivered.get();
    }

    @Override
    public int doWork() {
        int work = move();
        boolean busy = !readable.isEmpty();
        for (FrameQueue queue : inbound) {
            busy |= !queue.isEmpty();
        }
        if (busy && work == 0) {
            LockSupport.parkNanos(BACK_OFF_NS);
        }
        int news = epoll.await(busy ? 0 : sleepMs);
        for (int i = 0; i < news; i++) {
            if (epoll.tag(i) != Epoll.WOKEN) {
                readable.set(epoll.tag(i));
            }
        }
        return work;
    }

    @Override
    public String roleName() {
        return "host";
    }

    /** The lock keeps a file from being closed while it is read or written. */
    private synchronized int move() {
        int written = 0;
        for (FrameQueue queue : inbound) {
            written += queue.drain(toTap, BATCH);
        }
        int read = 0;
        for (int port = readable.nextSetBit(0); port >= 0; port = readable.nextSetBit(port + 1)) {
            read += read(port);
        }
        if (read > 0) {
            wakeSender.run();
        }
        return written + read;
    }

    /** While the queue is crowded, frames wait in Linux, so none is lost here. */
    private int read(int port) {
        Tap tap = taps[port];
        int count = 0;
        for (; count < BATCH && !queues.fromHost().isOver(1, 2); count++) {
            int length = tap == null ? -1 : tap.read(frame.address(), FRAME_BYTES);
            if (length < 0) {
                readable.clear(port);
                break;
            }
            queues.fromHost().offer(port, frame.address(), length);
        }
        return count;
    }

    private void write(int port, long address, int length) {
        Tap tap = taps[port];
        if (tap == null || !tap.write(address, length)) {
            undelivered.incrementAndGet();
        }
    }

    private synchronized void attach(int port, @Nullable Tap tap) {
        taps[port] = tap;
    }

    private final class TapTwin implements Twin {
        private final int port;
        private final Tap tap;
        private final LinuxInterface settings;
        private MacAddress mac = MacAddress.NONE;

        TapTwin(int port, Tap tap, LinuxInterface settings) {
            this.port = port;
            this.tap = tap;
            this.settings = settings;
        }

        @Override
        public void configure(MacAddress newMac, int mtu) throws KernelException {
            // Setting even the same address would make Linux forget its neighbours.
            if (!newMac.equals(mac)) {
                settings.setMac(newMac.toBytes());
                mac = newMac;
            }
            settings.setMtu(mtu);
            settings.bringUp();
        }

        @Override
        public void setCarrier(boolean on) {
            tap.setCarrier(on);
        }

        @Override
        public void close() {
            attach(port, null);
            tap.close();
            settings.close();
        }
    }
}
