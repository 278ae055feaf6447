package io.espalier.fastpath;

import io.espalier.bindings.dpdk.Dpdk;
import io.espalier.bindings.dpdk.DpdkException;
import io.espalier.bindings.linux.Epoll;
import io.espalier.fastpath.bfd.Sessions;
import io.espalier.fastpath.forward.Surroundings;
import io.espalier.fastpath.forward.Tally;
import io.espalier.fastpath.forward.Worker;
import io.espalier.fastpath.host.HostInterfaces;
import io.espalier.fastpath.host.HostQueues;
import io.espalier.fastpath.port.Pools;
import io.espalier.fastpath.port.Ports;
import io.espalier.fastpath.port.Wiring;
import io.espalier.fastpath.port.Workforce;
import io.espalier.fastpath.table.Grace;
import io.espalier.fastpath.table.Tables;
import io.espalier.fastpath.table.Trees;
import io.espalier.shm.ControlChannel;
import io.espalier.shm.counter.Drop;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;
import org.agrona.CloseHelper;

/**
 * All the parts of a fast path, joined, with no threads of their own. {@link FastPath} gives them threads. A benchmark or
 * a rehearsal drives them from one, by {@link #step}.
 */
public final class Forwarder implements AutoCloseable {
    /** DPDK's own heap holds its drivers' state, and a ring of addresses for each pool. */
    private static final int BASE_HEAP_MIB = 64;

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final List<Worker> workers;
    private final Tables tables;
    private final Pools pools;
    private final Sessions bfd;
    private final Steward steward;

    /**
     * How the parts reach the host and wake one another.
     *
     * @param undelivered counts the frames that the host would not take
     * @param wakeSender called when there are frames for the first worker to send
     * @param sleepers what each worker sleeps on, or none if they do not sleep
     */
    record Hookup(
            HostQueues queues,
            HostInterfaces host,
            LongSupplier undelivered,
            Runnable wakeHost,
            Runnable wakeSender,
            List<Epoll> sleepers) {}

    /** It closes the hookup's queues with its other parts. */
    Forwarder(Options options, Hookup hookup) throws IOException {
        try {
            own(hookup.queues());
            ControlChannel control = own(createChannel(options.sharedMemory()));
            startDpdk(options);
            Workforce workforce = options.workforce();
            Epoll[] sleepers = hookup.sleepers().toArray(Epoll[]::new);
            Grace grace = own(new Grace(workforce.size(), () -> {
                for (Epoll sleeper : sleepers) {
                    sleeper.wake();
                }
            }));
            pools = own(new Pools((long) options.bufferMebibytes() << 20, workforce));
            tables = own(new Tables((long) options.tableMebibytes() << 20, workforce.receivers(), grace));
            List<Tally> tallies =
                    workforce.nodes().stream().map(node -> own(new Tally())).toList();
            CounterPublisher counters = new CounterPublisher(control.counters(), tallies, tables, pools);
            Wiring wiring = new Wiring(pools, workforce, hookup.sleepers(), options.hugePages());
            Ports ports = own(new Ports(wiring, hookup.host(), tables.nextHops(), grace, counters));
            workers = Worker.hire(
                    new Surroundings(workforce, tables, grace, pools, ports::map, hookup.queues(), hookup.wakeHost()),
                    tallies);
            workers.forEach(this::own);
            bfd = new Sessions(tables.nextHops(), hookup.queues(), ports::macIfUp, hookup.wakeSender());
            counters.include(Drop.HOST_DOWN, hookup.undelivered());
            counters.include(Drop.BAD_BFD, bfd::discarded);
            steward = new Steward(control, tables, ports, counters, bfd, hookup);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** One that is ready for commands and has no host interfaces, so that it needs no privilege. */
    public static Forwarder withoutHost(Options options) throws IOException {
        return withoutHost(options, new HostQueues());
    }

    static Forwarder withoutHost(Options options, HostQueues queues) throws IOException {
        Forwarder forwarder =
                new Forwarder(options, new Hookup(queues, HostInterfaces.NONE, () -> 0, () -> {}, () -> {}, List.of()));
        forwarder.steward.begin();
        return forwarder;
    }

    static void startDpdk(Options options) throws DpdkException {
        Dpdk.start(options.hugePages(), BASE_HEAP_MIB + options.bufferMebibytes() / 16);
    }

    public Trees trees() {
        return tables.trees();
    }

    List<Worker> workers() {
        return workers;
    }

    /** Does the command thread's duty once, and returns how much there was to do. */
    public int serveCommands(long nowMs) {
        return steward.poll(nowMs);
    }

    /** Runs the workers on the calling thread, this many times each. Returns zero if they found nothing to do. */
    public int step(int times) {
        int work = 0;
        for (int worker = 0; worker < workers.size(); worker++) {
            workers.get(worker).join();
        }
        for (int i = 0; i < times; i++) {
            for (int worker = 0; worker < workers.size(); worker++) {
                work += workers.get(worker).poll();
            }
        }
        for (int worker = 0; worker < workers.size(); worker++) {
            workers.get(worker).leave();
        }
        return work;
    }

    Pools pools() {
        return pools;
    }

    Sessions bfd() {
        return bfd;
    }

    Steward steward() {
        return steward;
    }

    /** Only once every worker has left. */
    @Override
    public void close() {
        CloseHelper.closeAll(parts);
        parts.clear();
    }

    private <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    private static ControlChannel createChannel(Path path) throws IOException {
        try {
            return ControlChannel.create(path);
        } catch (AccessDeniedException e) {
            throw new IOException(
                    "cannot create " + path + ": permission denied; run as root, or choose another --dir", e);
        } catch (NoSuchFileException e) {
            throw new IOException("cannot create " + path + ": its directory does not exist", e);
        } catch (IOException e) {
            throw new IOException("cannot create " + path + ": " + e.getMessage(), e);
        }
    }
}
