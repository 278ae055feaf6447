package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.PEER;
import static io.espalier.fastpath.Frames.address;
import static io.espalier.fastpath.Frames.arriving;
import static io.espalier.fastpath.Frames.leaving;
import static io.espalier.fastpath.Frames.multicast;
import static io.espalier.fastpath.Frames.noise;
import static io.espalier.fastpath.Orders.backed;
import static io.espalier.fastpath.Orders.bfd;
import static io.espalier.fastpath.Orders.entry;
import static io.espalier.fastpath.Orders.fan;
import static io.espalier.fastpath.Orders.hop;
import static io.espalier.fastpath.Orders.to;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.bindings.namespace.FrameSocket;
import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.BfdTimers;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.event.BfdState;
import io.espalier.shm.event.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process through failures, with FRR's bfdd as its neighbour. */
class FailuresIT {
    private static final byte[] DATA = multicast("232.1.1.1", 200, noise(100, 1));
    private static final NextHopId SIX = NextHopId.of("left", "2001:db8::2");

    /** Times 50: slow enough that a busy machine cannot bring a session down. */
    private static final int INTERVAL_MS = 100;

    private Box box;
    private FrameSocket in;
    private FrameSocket left;
    private FrameSocket right;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        box = new Box(directory);
        in = box.plug("in", 1600);
        left = box.plug("left", 1600);
        right = box.plug("right", 1600);
        box.control.apply(entry(1000, backed(to("left", 2000), to("right", 300, 2001))));
    }

    @AfterEach
    void stop() {
        box.close();
    }

    @Test
    void aCutIsRepairedWithNoHelpAndAKilledFastPathTakesItsPortsBack() throws IOException {
        Box.ip(box.outside, "link set left down");
        Box.until(() -> in.send(arriving(DATA, 1000))
                && !right.receive().stream()
                        .filter(frame -> Arrays.equals(frame, leaving(DATA, 300, 2001)))
                        .toList()
                        .isEmpty());

        box.process.destroyForcibly().onExit().join();
        Box.ip(box.outside, "link set left up");
        box.start();
        box.open("in", 1600);
        box.open("left", 1600);
        box.control.apply(fan(1000, 1, "left"));
        in.send(arriving(DATA, 1000));
        assertThat(Box.labelled(left, 1)).containsExactly(leaving(DATA, 2000));
    }

    @Test
    void bfdComesUpAgainstFrrOutlivesControlAndRepairsASilentNeighbour(@TempDir Path directory) throws IOException {
        Box.ip(box.outside, "address add 10.0.1.2/30 dev left");
        Box.ip(box.outside, "address add 2001:db8::2/64 dev left nodad");
        Box.ip(box.inside, "address add 10.0.1.1/30 dev left");
        Box.ip(box.inside, "address add 2001:db8::1/64 dev left nodad");
        List<Command> sessions = List.of(
                bfd("left", "10.0.1.1", "10.0.1.2", INTERVAL_MS, 50),
                new Command.SetNextHop(SIX, "left", PEER),
                new Command.SetBfd(new BfdSpec(
                        SIX,
                        address("2001:db8::1"),
                        address("2001:db8::2"),
                        new BfdTimers(INTERVAL_MS * 1000, INTERVAL_MS * 1000, 50))));
        box.control.apply(sessions);

        Process bfdd = startBfdd(directory);
        try {
            Box.until(() -> isUp(hop("left")) && isUp(SIX));
            Box.until(() -> peers(directory, "").split("Transmission interval: 100ms").length == 5);

            box.restartControl();
            box.control.apply(sessions);
            Box.until(() -> isUp(hop("left")) && isUp(SIX));
            assertThat(peers(directory, "").split("Status: up")).hasSize(3);
            assertThat(peers(directory, " counters").split("Session down events: 0"))
                    .hasSize(3);
            assertThat(box.control.counts().of(Drop.BAD_BFD)).isZero();
        } finally {
            bfdd.destroyForcibly().onExit().join();
        }
        Box.until(() -> box.news(Event.NextHopSwitched.class).anyMatch(Event.NextHopSwitched::onBackup));
        in.send(arriving(DATA, 1000));
        assertThat(Box.labelled(right, 1)).containsExactly(leaving(DATA, 300, 2001));
    }

    /** Up, with the timers of both ends in force. */
    private boolean isUp(NextHopId nextHop) {
        return box.news(Event.BfdStatus.class)
                .filter(status -> status.nextHop().equals(nextHop))
                .reduce((first, last) -> last)
                .filter(status -> status.state() == BfdState.UP
                        && status.losses() == 0
                        && status.detectionUs() == 50L * INTERVAL_MS * 1000)
                .isPresent();
    }

    private Process startBfdd(Path directory) throws IOException {
        String timers = "  receive-interval 100\n  transmit-interval 100\n  detect-multiplier 50\n exit\n";
        Files.writeString(
                directory.resolve("bfdd.conf"),
                "bfd\n peer 10.0.1.1\n" + timers + " peer 2001:db8::1 local-address 2001:db8::2\n" + timers);
        Files.setOwner(
                directory,
                directory.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("frr"));
        return new ProcessBuilder(
                        "ip",
                        "netns",
                        "exec",
                        box.outside.name(),
                        "/usr/lib/frr/bfdd",
                        "-P",
                        "0",
                        "-f",
                        directory + "/bfdd.conf",
                        "-i",
                        directory + "/bfdd.pid",
                        "-z",
                        directory + "/zserv.api",
                        "--vty_socket",
                        directory.toString(),
                        "--bfdctl",
                        directory + "/bfdd.sock")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    private static String peers(Path directory, String what) {
        return Box.run("vtysh", "--vty_socket", directory.toString(), "-d", "bfdd", "-c", "show bfd peers" + what);
    }
}
