package io.espalier.shm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.BfdTimers;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.event.Event;
import io.espalier.shm.wire.DoneDecoder;
import io.espalier.shm.wire.RemoveDecoder;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both ends of the shared file. */
class RingsTest {
    private final RecordingHandler handler = new RecordingHandler();
    private final List<Event> events = new ArrayList<>();
    private Path path;
    private ControlChannel fastPath;

    /** A fast path in another process, which answers until it is killed. */
    static final class Elsewhere {
        public static void main(String[] arguments) throws IOException {
            ControlChannel channel = ControlChannel.create(Path.of(arguments[0]));
            channel.serve(new RecordingHandler());
            while (ProcessHandle.current()
                    .parent()
                    .filter(parent -> parent.pid() == Long.parseLong(arguments[1]))
                    .isPresent()) {
                channel.poll(0);
                LockSupport.parkNanos(100_000);
            }
        }
    }

    @BeforeEach
    void choosePath(@TempDir Path directory) {
        path = directory.resolve("shared");
    }

    @AfterEach
    void stop() {
        CloseHelper.close(fastPath);
    }

    @Test
    void everyKindOfCommandArrivesAsItWasSent() throws IOException {
        startFastPath();
        new BlockingClient(path, () -> fastPath.poll(0)).apply(RecordingHandler.samples());
        assertThat(handler.commands).isEqualTo(RecordingHandler.samples());
        assertThat(handler.commands).map(command -> (Object) command.getClass()).contains((Object[])
                Command.class.getPermittedSubclasses());
    }

    @Test
    void controlMayStartFirstAndIgnoresAFileThatIsNotReady() throws IOException {
        FastPathClient control = new FastPathClient(path);
        control.poll(events::add);
        fastPath = ControlChannel.create(path);
        assertThat(SharedFile.openIfLive(path)).isEmpty();
        assertThat(control.send(new Command.Sweep())).isEqualTo(FastPathClient.NOT_CONNECTED);

        fastPath.serve(handler);
        exchangeUntil(control, () -> !events.isEmpty());
        assertThat(events)
                .containsExactly(new Event.Connected(ProcessHandle.current().pid(), true));
    }

    @Test
    void fullRingsPushBackAndLoseNothing() throws IOException {
        startFastPath();
        FastPathClient control = connect();
        int sent = 0;
        while (control.send(nth(sent)) != FastPathClient.BACK_PRESSURED) {
            sent++;
            // The answers are not read, so their ring fills first, and then the commands' ring.
            fastPath.poll(0);
        }
        assertThat(handler.commands).hasSizeLessThan(sent / 2);

        int total = sent;
        exchangeUntil(control, () -> events.size() == total);
        assertThat(handler.commands)
                .isEqualTo(IntStream.range(0, total).mapToObj(RingsTest::nth).toList());
        assertThat(events.stream().map(event -> ((Event.Answer) event).number()).toList())
                .isEqualTo(LongStream.rangeClosed(1, total).boxed().toList());
    }

    @Test
    void aControlProcessKilledInMidWriteBlocksNothingAndIsNotHalfObeyed() throws IOException {
        startFastPath();
        FastPathClient killed = connect();
        killed.send(new Command.Sweep());
        assertThat(SharedFile.openIfLive(path).orElseThrow().commands().tryClaim(RemoveDecoder.TEMPLATE_ID, 16))
                .isPositive();
        assertThat(fastPath.poll(0)).isOne();

        BlockingClient next = new BlockingClient(path, () -> fastPath.poll(0));
        assertThat(next.ask(nth(1))).isEqualTo(new Event.Done(1));
        assertThat(next.news())
                .containsExactly(new Event.Connected(ProcessHandle.current().pid(), false));
        assertThat(handler.commands).containsExactly(new Command.Sweep(), nth(1));
        assertThat(handler.sessions).isEqualTo(2);
    }

    @Test
    void aFastPathKilledInMidWriteIsMissedAndItsSuccessorIsFound() throws IOException {
        List<String> command = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Elsewhere.class.getName(),
                path.toString(),
                Long.toString(ProcessHandle.current().pid()));
        Process other = new ProcessBuilder(command).start();
        FastPathClient control = new FastPathClient(path);
        try {
            exchangeUntil(control, () -> !events.isEmpty());
            assertThatThrownBy(() -> ControlChannel.create(path)).hasMessageContaining("another fast path is using it");
            SharedFile.openIfLive(path).orElseThrow().events().tryClaim(DoneDecoder.TEMPLATE_ID, 8);
        } finally {
            other.destroyForcibly().onExit().join();
        }
        exchangeUntil(control, () -> events.size() == 2);
        assertThat(control.status()).isEmpty();

        startFastPath();
        exchangeUntil(control, () -> events.size() == 3);
        long number = control.send(new Command.Sweep());
        exchangeUntil(control, () -> events.size() == 4);
        assertThat(events)
                .containsExactly(
                        new Event.Connected(other.pid(), true),
                        new Event.Disconnected(),
                        new Event.Connected(ProcessHandle.current().pid(), true),
                        new Event.Done(number));
    }

    @Test
    void aFileOfAnotherFormatIsRefusedWithTheCure() throws IOException {
        startFastPath();
        SharedFile.openIfLive(path).orElseThrow().set(8, 99);
        assertThatThrownBy(() -> new FastPathClient(path).poll(events::add))
                .hasMessageContaining("in format 99")
                .hasMessageEndingWith("restart both processes from the same release");
    }

    @Test
    void aCommandOutOfRangeIsRefusedAndNeverReachesTheTables() throws IOException {
        startFastPath();
        NextHopId hop = new NextHopId(1);
        Branch.Forward plain = new Branch.Forward(hop, List.of(16));
        InetAddress address = InetAddress.getLoopbackAddress();
        List<Command> commands = new ArrayList<>(List.of(
                new Command.Install(TreeKey.inLabel(15), List.of()),
                new Command.Install(TreeKey.inLabel(1 << 20), List.of()),
                new Command.ClosePort("x".repeat(100_000)),
                new Command.SetBfd(new BfdSpec(hop, address, address, new BfdTimers(9999, 10_000, 3))),
                new Command.SetBfd(new BfdSpec(hop, address, address, new BfdTimers(10_000, 10_000, 0))),
                new Command.Send(hop, List.of(), 0, ByteBuffer.allocate(20)),
                new Command.Send(hop, List.of(), 1, ByteBuffer.allocate(100_000))));
        Stream.of(
                        new Branch.Forward(hop, List.of(3)),
                        new Branch.Forward(hop, Collections.nCopies(7, 16)),
                        new Branch.Forward(hop, List.of(), Collections.nCopies(Limits.MAX_BACKUPS + 1, plain)),
                        new Branch.Forward(hop, List.of(), List.of(new Branch.Forward(hop, List.of(), List.of(plain)))))
                .forEach(branch -> commands.add(new Command.Install(TreeKey.inLabel(16), List.of(branch))));
        assertThat(new BlockingClient(path, () -> fastPath.poll(0)).ask(commands))
                .hasOnlyElementsOfType(Event.Refused.class);
        assertThat(handler.commands).isEmpty();
    }

    private static Command nth(int number) {
        return number % 100 == 0
                ? new Command.ReadTree(TreeKey.inLabel(number))
                : new Command.Remove(TreeKey.inLabel(number));
    }

    private void startFastPath() throws IOException {
        fastPath = ControlChannel.create(path);
        fastPath.serve(handler);
    }

    private FastPathClient connect() {
        FastPathClient control = new FastPathClient(path);
        exchangeUntil(control, () -> !events.isEmpty());
        events.clear();
        return control;
    }

    private void exchangeUntil(FastPathClient control, BooleanSupplier condition) {
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .atMost(Duration.ofMinutes(1))
                .until(() -> {
                    if (fastPath != null) {
                        fastPath.poll(0);
                    }
                    control.poll(events::add);
                    return condition.getAsBoolean();
                });
    }
}
