package io.espalier.fastpath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.espalier.bindings.namespace.FrameSocket;
import io.espalier.bindings.namespace.NetworkNamespace;
import io.espalier.shm.BlockingClient;
import io.espalier.shm.command.Device;
import io.espalier.shm.event.Event;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A fast path process in a network namespace of its own, with a second namespace for its neighbours. */
final class Box implements AutoCloseable {
    private static final AtomicInteger SERIAL = new AtomicInteger();

    final NetworkNamespace inside = namespace();
    final NetworkNamespace outside = namespace();
    BlockingClient control;
    Process process;

    private final Path file;
    private final List<String> arguments;
    private final List<FrameSocket> sockets = new ArrayList<>();

    Box(Path directory, String... arguments) throws IOException {
        file = directory.resolve("shared");
        this.arguments = List.of(arguments);
        start();
    }

    /** The command that starts a fast path. */
    static List<String> java(String nativeDirectory, Path file) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@../deploy/src/dist/lib/jvm/common.options",
                "@../deploy/src/dist/lib/jvm/fastpath.options",
                "-Despalier.native=" + nativeDirectory,
                "-cp",
                System.getProperty("java.class.path"),
                FastPathMain.class.getName(),
                "--shared-memory",
                file.toString());
    }

    void start() throws IOException {
        List<String> command = new ArrayList<>(List.of("ip", "netns", "exec", inside.name()));
        command.addAll(java(System.getProperty("espalier.native"), file));
        command.addAll(arguments);
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        restartControl();
    }

    void restartControl() {
        control = new BlockingClient(file, () -> LockSupport.parkNanos(1_000_000));
    }

    /** Makes a veth pair and opens its inner end. The outer end has the port's name, and the socket is on that. */
    FrameSocket plug(String name, int mtu) {
        ip(
                inside,
                "link add k-" + name + " mtu 9500 type veth peer name " + name + " mtu 9500 address " + Frames.PEER
                        + " netns " + outside.name());
        ip(outside, "link set " + name + " addrgenmode none up");
        open(name, mtu);
        FrameSocket socket = FrameSocket.open(outside, name);
        sockets.add(socket);
        return socket;
    }

    void open(String name, int mtu) {
        control.apply(Orders.open(name, Device.kernel("k-" + name), mtu), Orders.setHop(name));
        awaitLink(name, true);
    }

    void awaitLink(String name, boolean up) {
        until(() -> news(Event.PortStatus.class)
                        .filter(port -> port.name().equals(name))
                        .reduce((first, last) -> last)
                        .orElseThrow()
                        .up()
                == up);
    }

    <T extends Event> Stream<T> news(Class<T> kind) {
        return control.news().stream().filter(kind::isInstance).map(kind::cast);
    }

    /** Waits for this many labelled frames, and returns all that came. */
    static List<byte[]> labelled(FrameSocket socket, int count) {
        List<byte[]> frames = new ArrayList<>();
        until(() -> {
            socket.receive().stream()
                    .filter(frame -> ByteBuffer.wrap(frame).getChar(12) == Frames.MPLS)
                    .forEach(frames::add);
            return frames.size() >= count;
        });
        return frames;
    }

    static void until(java.util.concurrent.Callable<Boolean> condition) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofMinutes(1))
                .until(condition);
    }

    static String ip(NetworkNamespace namespace, String arguments) {
        return run(("ip -n " + namespace.name() + " " + arguments).split(" "));
    }

    static String run(String... command) {
        try {
            Process tool = new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(tool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(tool.onExit().join().exitValue()).as(output).isZero();
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        sockets.forEach(FrameSocket::close);
        process.destroy();
        int status = process.onExit().join().exitValue();
        run("ip", "netns", "delete", inside.name());
        run("ip", "netns", "delete", outside.name());
        assertThat(status).as("the fast path's exit status").isZero();
    }

    private static NetworkNamespace namespace() {
        String name = "esp-fastpath-" + ProcessHandle.current().pid() + "-" + SERIAL.incrementAndGet();
        run("ip", "netns", "add", name);
        return new NetworkNamespace(name);
    }
}
