package io.espalier.benchmarks.traffic.trial;

import static org.agrona.UnsafeApi.getLong;

import io.espalier.benchmarks.traffic.stream.FrameWriter;
import io.espalier.benchmarks.traffic.stream.Streams;
import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.port.LonePort;

/** Sends the frames of one trial as they fall due. One thread polls it, and any may watch. */
final class Sender implements AutoCloseable {
    private static final int BURST = 32;

    private final LonePort port;
    private final Offer offer;
    private final int trial;
    private final FrameWriter frames;
    private final double framesPerNs;
    private final long deadlineNs;
    private final Pages burst = Pages.of((long) BURST * Long.BYTES);

    private boolean started;
    private long startNs;
    private long elapsedNs;
    private volatile long sent;
    private volatile boolean stopped;
    private volatile boolean done;

    Sender(LonePort port, Streams streams, Offer offer, int trial) {
        this.port = port;
        this.offer = offer;
        this.trial = trial;
        frames = new FrameWriter(streams, offer.frameBytes(), port.mac());
        framesPerNs = offer.pps() / 1e9;
        deadlineNs = offer.deadlineNs();
    }

    int poll() {
        if (done) {
            return 0;
        }
        long nowNs = System.nanoTime();
        if (!started) {
            started = true;
            startNs = nowNs;
        }
        elapsedNs = nowNs - startNs;
        long before = sent;
        long due = Math.min(offer.count(), (long) (elapsedNs * framesPerNs) + 1) - before;
        int taken = due > 0 ? send(before, (int) Math.min(due, BURST), nowNs) : 0;
        if (taken > 0) {
            sent = before + taken;
        }
        if (before + taken == offer.count() || elapsedNs > deadlineNs || stopped) {
            done = true;
        }
        return taken;
    }

    void stop() {
        stopped = true;
    }

    boolean isDone() {
        return done;
    }

    long sent() {
        return sent;
    }

    /** Only once it is done. */
    Outcome.Sending summary() {
        // The last frame's own interval belongs to the trial too.
        double seconds = elapsedNs / 1e9 + 1 / offer.pps();
        return new Outcome.Sending(offer.frameBytes(), offer.pps(), sent / seconds);
    }

    @Override
    public void close() {
        frames.close();
        burst.close();
    }

    /** What the port does not take is made again later, with the same numbers and a new time. */
    private int send(long first, int count, long nowNs) {
        long array = burst.address();
        if (!port.pool().take(array, count)) {
            return 0;
        }
        for (int i = 0; i < count; i++) {
            long mbuf = getLong(array + (long) i * Long.BYTES);
            frames.write(Mbuf.buffer(mbuf) + Mbuf.HEADROOM, trial, first + i, nowNs);
            Mbuf.frame(mbuf, Mbuf.HEADROOM, frames.length());
        }
        int taken = port.transmit(array, count);
        if (taken < count) {
            Mbuf.free(array + (long) taken * Long.BYTES, count - taken);
        }
        return taken;
    }
}
