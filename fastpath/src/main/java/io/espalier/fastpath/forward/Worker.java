package io.espalier.fastpath.forward;

import com.lmax.disruptor.EventPoller;
import io.espalier.fastpath.host.FrameQueue;
import io.espalier.fastpath.port.PortMap;
import io.espalier.fastpath.table.Failover;
import io.espalier.fastpath.table.Grace;
import io.espalier.fastpath.table.Tables;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.MessageHandler;
import org.jspecify.annotations.Nullable;

/**
 * One forwarding thread's work. In the parallel layout each worker receives into a ring of its own and consumes it. In
 * the pipelined layout the first receives, and all consume its ring, each sending on its own ports.
 */
public final class Worker implements AutoCloseable {
    /** All their holds on a packet must fit a buffer's 16-bit reference count. */
    public static final int MAX_WORKERS = 32;

    /** The frames that one poll receives from a full queue: this many, or if they are large, half as many. */
    public static final int BURST = Burst.CAPACITY;

    private static final int HOST_FRAMES_PER_POLL = 16;

    private final int index;
    private final Surroundings around;
    private final Grace grace;
    private final Failover failover;
    private final Tally tally;
    private final Scratch scratch = new Scratch();
    private final BurstRing ring;
    private final @Nullable Receiver receiver;
    private final EventPoller<Burst> poller;
    private final Replicator replicator;
    private final Copies copies;
    private final MessageHandler fromHost;

    /** The leader is the worker whose ring this one consumes, or null if it has its own. */
    private Worker(int index, Surroundings around, Tally tally, @Nullable Worker leader) {
        this.index = index;
        this.around = around;
        this.tally = tally;
        grace = around.grace();
        Tables tables = around.tables();
        failover = tables.nextHops().failover();
        int consumers = around.workforce().consumers();
        int consumer = leader == null ? 0 : index;
        if (leader == null) {
            ring = new BurstRing(consumers, around.ports().get(), scratch);
            Inspector inspector =
                    new Inspector(index, tables, new HostGate(around.host(), around.wakeHost(), tally), tally);
            receiver = new Receiver(index, ring, new Classifier(index, tables, inspector, tally, scratch), scratch);
        } else {
            ring = leader.ring;
            receiver = null;
        }
        poller = ring.newConsumer();
        copies = new Copies(around.pools(), around.workforce().nodes().get(index), consumer, consumers, scratch);
        Transmitter transmitter = new Transmitter(index, around, copies, tally, scratch);
        replicator = new Replicator(copies, transmitter, tables);
        fromHost = FrameQueue.handler((port, address, length) ->
                transmitter.sendFromHost(around.ports().get().at(port), port, address, length));
    }

    /** Makes the whole workforce, each with the tally of its index. */
    public static List<Worker> hire(Surroundings around, List<Tally> tallies) {
        List<Worker> workers = new ArrayList<>();
        for (int i = 0; i < around.workforce().size(); i++) {
            workers.add(
                    new Worker(i, around, tallies.get(i), i < around.workforce().receivers() ? null : workers.get(0)));
        }
        return List.copyOf(workers);
    }

    /** From now until {@link #leave}, table changes wait for this worker to {@link #poll}. */
    public void join() {
        // The receiver answers for the bursts that the others hold.
        if (receiver != null) {
            grace.join(index);
        }
    }

    public void leave() {
        rest();
        grace.announce(index, Grace.ABSENT);
    }

    /** Forwards at most one burst, and a few of the host's frames. Returns zero if there was nothing to do. */
    public int poll() {
        if (receiver == null) {
            return consume();
        }
        long epoch = grace.epoch();
        int work = receiver.receive(around.ports().get(), failover.failed(), epoch);
        // Before the burst, so that on a congested port BFD and Hellos get the room that has come free.
        if (index == 0) {
            work += around.host().fromHost().drain(fromHost, HOST_FRAMES_PER_POLL);
        }
        work += consume();
        grace.announce(index, receiver.settle(epoch));
        return work;
    }

    /** Returns spare buffers to their pools, for when there is nothing to do. */
    public void rest() {
        copies.rest();
    }

    /** Whether every frame for this worker will wake it. */
    public boolean canSleep() {
        for (PortMap.RxQueue queue : around.ports().get().queuesOf(index)) {
            if (!queue.port().wire().isKernel()) {
                return false;
            }
        }
        return true;
    }

    public Tally tally() {
        return tally;
    }

    @Override
    public void close() {
        scratch.close();
    }

    private int consume() {
        try {
            return poller.poll(replicator) == EventPoller.PollState.PROCESSING ? 1 : 0;
        } catch (Exception e) {
            // The poller would deliver the burst again, and double its packets. Only a restart is safe.
            throw new IllegalStateException("a burst could not be forwarded", e);
        }
    }
}
