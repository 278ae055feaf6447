package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.port.PortMap;
import java.util.BitSet;

/** The ring's producer: it reads a worker's receive queues in turn. */
final class Receiver {
    /** A queue that fills a burst has more waiting, and is read this often in a row before the idle ones are looked at. */
    private static final int MAX_STREAK = 4;

    private static final int LARGE_FRAME = 512;

    private final int worker;
    private final BurstRing ring;
    private final Classifier classifier;
    private final long mbufs;
    private int turn;
    private int streak;
    private int wanted = Burst.CAPACITY;

    Receiver(int worker, BurstRing ring, Classifier classifier, Scratch scratch) {
        this.worker = worker;
        this.ring = ring;
        this.classifier = classifier;
        mbufs = scratch.takeArray();
    }

    /** Takes one burst from the next queue that has any, and returns the number of frames. */
    int receive(PortMap ports, BitSet failed, long epoch) {
        Burst burst = ring.vacant();

        PortMap.RxQueue[] queues = ports.queuesOf(worker);
        // A queue that has just run dry takes one try more.
        for (int tries = streak > 0 ? -1 : 0; burst != null && queues.length > 0 && tries < queues.length; tries++) {
            turn += streak == 0 ? 1 : 0;
            turn = turn < queues.length ? turn : 0;
            Port port = queues[turn].port();
            int count = port.wire().receive(queues[turn].number(), mbufs, wanted);
            streak = count == wanted ? (streak + 1) % MAX_STREAK : 0;
            if (count > 0) {
                burst.epoch = epoch;
                burst.firstHeld = burst.first;
                burst.ports = ports;
                burst.failed = failed;
                // Half a burst of large frames is all that the first cache holds.
                wanted = Mbuf.packetLength(getLong(mbufs)) < LARGE_FRAME ? Burst.CAPACITY : Burst.CAPACITY / 2;
                classifier.classify(port, mbufs, count, burst);
                if (burst.end != burst.first) {
                    ring.publish(burst);
                }
                return count;
            }
        }
        return 0;
    }

    /** Takes back finished bursts, and returns the oldest epoch that any burst still depends on. */
    long settle(long epoch) {
        ring.release();
        return ring.oldestEpoch(epoch);
    }
}
