package io.espalier.fastpath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.espalier.fastpath.forward.Worker;
import io.espalier.fastpath.host.FrameQueue;
import io.espalier.fastpath.host.HostQueues;
import io.espalier.shm.BlockingClient;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.counter.Counts;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import io.espalier.shm.event.Event;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.agrona.concurrent.MessageHandler;

/** A real forwarder on real DPDK devices, driven by the test's thread. Closing it checks that no buffer has leaked. */
final class Rig implements AutoCloseable {
    final HostQueues host = new HostQueues();
    final Forwarder forwarder;
    BlockingClient control;

    private final Path file;
    private final Map<String, Cable> cables = new LinkedHashMap<>();
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean stopping;
    private long nowMs;

    Rig(Path directory) throws IOException {
        this(directory, 1, Options.Layout.PARALLEL, 8);
    }

    Rig(Path directory, int workers, Options.Layout layout, int bufferMebibytes) throws IOException {
        file = directory.resolve("shared");
        List<Integer> cores = IntStream.range(0, workers).boxed().toList();
        forwarder = Forwarder.withoutHost(new Options(file, cores, layout, bufferMebibytes, 64, false), host);
        restartControl();
    }

    void restartControl() {
        control = new BlockingClient(file, () -> forwarder.serveCommands(nowMs));
    }

    Cable plug(String name) throws IOException {
        return plug(name, 1600, true, PortSpec.Sharing.AUTO);
    }

    /** Opens a port with a next hop of its own, and waits for its link. */
    Cable plug(String name, int mtu, boolean mpls, PortSpec.Sharing sharing) throws IOException {
        Cable cable = new Cable();
        cables.put(name, cable);
        PortSpec.Tuning tuning = new PortSpec.Tuning(0, 0, sharing);
        control.apply(
                new Command.OpenPort(new PortSpec(name, cable.farEnd, Frames.ROUTER, mtu, mpls, tuning)),
                Orders.setHop(name));
        until(() -> cable.isUp() && isUp(name));
        // A memif client offers room for frames when it is first read.
        run();
        return cable;
    }

    void cut(String name) {
        cables.get(name).close();
        until(() -> !isUp(name));
    }

    /** Forwards until there is nothing left to do. */
    void run() {
        int work;
        do {
            work = threads.isEmpty() ? forwarder.step(4) : 0;
        } while (work > 0);
    }

    /** From now on each worker has a thread, as in a router. */
    void startThreads() {
        for (Worker worker : forwarder.workers()) {
            Thread thread = new Thread(() -> {
                worker.join();
                while (!stopping) {
                    if (worker.poll() == 0) {
                        Thread.yield();
                    }
                }
                worker.leave();
            });
            threads.add(thread);
            thread.start();
        }
    }

    Counts counts() {
        run();
        tick();
        return control.counts();
    }

    /** Only the drops that have happened. */
    Map<Drop, Long> drops() {
        Map<Drop, Long> drops = new EnumMap<>(counts().drops());
        drops.values().removeIf(count -> count == 0);
        return drops;
    }

    Event.TreeCounts tree(int label) {
        run();
        return (Event.TreeCounts) control.ask(new Command.ReadTree(TreeKey.inLabel(label)));
    }

    List<byte[]> drain(FrameQueue queue) {
        run();
        List<byte[]> frames = new ArrayList<>();
        MessageHandler keep = FrameQueue.handler((port, address, length) -> frames.add(Cable.bytesAt(address, length)));
        // A read stops where the ring wraps.
        queue.drain(keep, Integer.MAX_VALUE);
        queue.drain(keep, Integer.MAX_VALUE);
        return frames;
    }

    <T extends Event> List<T> news(Class<T> kind) {
        tick();
        return control.news().stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    void until(BooleanSupplier condition) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .atMost(Duration.ofMinutes(1))
                .until(condition::getAsBoolean);
    }

    @Override
    public void close() throws InterruptedException {
        stopping = true;
        for (Thread thread : threads) {
            thread.join();
        }
        threads.clear();
        Counts counts = counts();
        forwarder.close();
        cables.values().forEach(Cable::close);
        assertThat(counts.of(Gauge.BUFFERS_FREE)).as("free buffers").isEqualTo(counts.of(Gauge.BUFFERS));
    }

    private boolean isUp(String port) {
        return news(Event.PortStatus.class).stream()
                .filter(status -> status.name().equals(port))
                .reduce((first, last) -> last)
                .orElseThrow()
                .up();
    }

    /** Lets enough time pass for the command thread to do all its rounds. */
    private void tick() {
        nowMs += 1000;
        forwarder.serveCommands(nowMs);
    }
}
