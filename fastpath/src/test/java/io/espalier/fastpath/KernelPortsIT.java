package io.espalier.fastpath;

import static io.espalier.fastpath.Box.ip;
import static io.espalier.fastpath.Box.labelled;
import static io.espalier.fastpath.Box.until;
import static io.espalier.fastpath.Frames.address;
import static io.espalier.fastpath.Frames.arriving;
import static io.espalier.fastpath.Frames.leaving;
import static io.espalier.fastpath.Frames.multicast;
import static io.espalier.fastpath.Frames.noise;
import static io.espalier.fastpath.Orders.entry;
import static io.espalier.fastpath.Orders.fan;
import static io.espalier.fastpath.Orders.open;
import static io.espalier.fastpath.Orders.to;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.bindings.linux.Cores;
import io.espalier.bindings.namespace.FrameSocket;
import io.espalier.shm.BlockingClient;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.event.Event;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real process on veth pairs. */
class KernelPortsIT {
    private static final byte[] DATA = multicast("232.1.1.1", 200, noise(100, 1));

    private static Box box;
    private static FrameSocket in;
    private static FrameSocket left;
    private static FrameSocket right;

    @BeforeAll
    static void start(@TempDir Path directory) throws IOException {
        box = new Box(directory, "--cores", Integer.toString(Cores.allowed().nextSetBit(0)));
        in = box.plug("in", 1600);
        left = box.plug("left", 1600);
        right = box.plug("right", 1600);
        box.control.apply(fan(1000, 2, "left", "right"));
    }

    @AfterAll
    static void stop() {
        box.close();
    }

    @Test
    void onlyTheWorkerIsPinned() throws IOException {
        String all = field(Path.of("/proc/self"), "Cpus_allowed_list");
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + box.process.pid() + "/task"))) {
            Map<String, String> cores = new HashMap<>();
            for (Path thread : threads.toList()) {
                cores.put(field(thread, "Name") + " " + thread.getFileName(), field(thread, "Cpus_allowed_list"));
            }
            assertThat(cores.keySet()).anyMatch(name -> name.startsWith("worker-0"));
            assertThat(cores)
                    .allSatisfy((name, list) -> assertThat(list)
                            .as(name)
                            .isEqualTo(
                                    name.startsWith("worker-")
                                            ? Integer.toString(Cores.allowed().nextSetBit(0))
                                            : all));
        }
    }

    @Test
    void aRealSocketGetsWhatARealSocketSentWithItsChecksumLeftToAnOffload() throws IOException {
        ip(box.outside, "address add 192.0.2.10/24 dev in");
        ip(box.outside, "address add 198.51.100.10/24 dev left");
        Box.run(
                "ip",
                "netns",
                "exec",
                box.outside.name(),
                "sh",
                "-c",
                "cd /proc/sys/net/ipv4/conf; echo 1 >left/accept_local; echo 0 >left/rp_filter; echo 0 >all/rp_filter");
        TreeKey head = TreeKey.head("tv");
        InetAddress group = address("232.7.7.7");
        box.control.apply(
                new Command.Install(head, List.of(new Branch.Deliver("left"))),
                new Command.SetMatch(new Match.Multicast("in", group, 32, null), head));

        try (MulticastSocket receiver = box.outside.open(() -> {
                    MulticastSocket socket = new MulticastSocket(5000);
                    socket.joinGroup(new InetSocketAddress(group, 0), NetworkInterface.getByName("left"));
                    return socket;
                });
                MulticastSocket sender = box.outside.open(() -> {
                    MulticastSocket socket = new MulticastSocket();
                    socket.setNetworkInterface(NetworkInterface.getByName("in"));
                    return socket;
                })) {
            sender.setTimeToLive(8);
            receiver.setSoTimeout(60_000);
            byte[] data = noise(1201, 2);
            sender.send(new DatagramPacket(data, data.length, group, 5000));
            DatagramPacket received = new DatagramPacket(new byte[2000], 2000);
            receiver.receive(received);
            assertThat(Arrays.copyOf(received.getData(), received.getLength())).isEqualTo(data);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPortSendsAgainAfterItsLinkFlapsUnderLoad(boolean atThisEnd) throws IOException {
        for (String state : List.of("down", "up", "down", "up")) {
            CompletableFuture<String> flap = CompletableFuture.supplyAsync(() ->
                    atThisEnd ? ip(box.inside, "link set k-left " + state) : ip(box.outside, "link set left " + state));
            do {
                for (int i = 0; i < 100; i++) {
                    in.send(arriving(DATA, 1000));
                }
                assertThat(labelled(right, 100)).hasSize(100).containsOnly(leaving(DATA, 2001));
            } while (!flap.isDone());
            flap.join();
            box.awaitLink("left", state.equals("up"));
        }
        box.control.apply(entry(1001, to("left", 2002)));
        until(() -> in.send(arriving(DATA, 1001))
                && left.receive().stream().anyMatch(frame -> Arrays.equals(frame, leaving(DATA, 2002))));
    }

    @Test
    void aFrameLongerThanItsBufferIsCountedAndHarmsNothing() throws IOException {
        long before = box.control.counts().of(Drop.OVERSIZED);
        for (int length : List.of(1597, 2030, 2048, 9400)) {
            in.send(arriving(noise(length, 3), 1000));
        }
        in.send(arriving(DATA, 1000));
        assertThat(labelled(right, 1)).containsExactly(leaving(DATA, 2001));
        until(() -> box.control.counts().of(Drop.OVERSIZED) == before + 4);
    }

    @Test
    void jumboFramesCrossKernelPorts() throws IOException {
        FrameSocket jumbo = box.plug("jumbo", 9004);
        byte[] payload = noise(9000, 4);
        box.control.apply(fan(1002, 8, "jumbo"));
        jumbo.send(arriving(payload, 1002));
        assertThat(labelled(jumbo, 8))
                .containsExactlyElementsOf(IntStream.range(0, 8)
                        .mapToObj(i -> leaving(payload, 2000 + i))
                        .toList());
    }

    @Test
    void linuxAnswersThroughTheHostInterface() {
        ip(box.inside, "address add 10.0.1.1/30 dev right");
        ip(box.outside, "address add 10.0.1.2/30 dev right");
        assertThat(Box.run("ip", "netns", "exec", box.outside.name(), "ping", "-c", "1", "-w", "30", "10.0.1.1"))
                .contains("1 received")
                .doesNotContain("DUP");
    }

    @Test
    void aMissingPortGetsOneSentenceWithTheCure() {
        assertThat(refusal(box.control, Device.kernel("eth9")))
                .isEqualTo(
                        "interface core9: there is no Linux interface eth9: 'ip link' lists those in this namespace");
        assertThat(refusal(box.control, Device.vdev("net_nothing0")))
                .endsWith("that its driver's librte-net package is installed")
                .doesNotContain("\n");
        assertThat(refusal(box.control, Device.pci("0000:03:00.0")))
                .endsWith("set fastpath.huge-pages and restart the fast path");
    }

    @Test
    void aMissingPrivilegeGetsOneSentenceWithTheCure(@TempDir Path directory) throws IOException {
        List<String> command =
                new ArrayList<>(List.of("unshare", "--net", "setpriv", "--bounding-set=-net_admin,-net_raw"));
        command.addAll(Box.java(System.getProperty("espalier.native"), directory.resolve("shared")));
        Process process = new ProcessBuilder(command).start();
        try {
            BlockingClient control =
                    new BlockingClient(directory.resolve("shared"), () -> LockSupport.parkNanos(1_000_000));
            assertThat(refusal(control, Device.kernel("lo")))
                    .endsWith(": run as root, or with CAP_NET_ADMIN and CAP_NET_RAW")
                    .doesNotContain("\n");
        } finally {
            process.destroy();
            process.onExit().join();
        }
    }

    @Test
    void aMissingLibraryGetsOneSentenceWithTheCure(@TempDir Path directory) throws IOException {
        // The shim as it would be beside another release of DPDK.
        byte[] shim = Files.readAllBytes(Path.of(System.getProperty("espalier.native"), "libespalier-dpdk.so"));
        Files.writeString(
                directory.resolve("libespalier-dpdk.so"),
                new String(shim, StandardCharsets.ISO_8859_1).replace("librte_eal.so", "librte_xxx.so"),
                StandardCharsets.ISO_8859_1);
        Process process = new ProcessBuilder(Box.java(directory.toString(), directory.resolve("shared"))).start();
        assertThat(new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8))
                .hasLineCount(1)
                .contains("librte_xxx.so", "install the dpdk package");
        assertThat(process.onExit().join().exitValue()).isOne();
    }

    private static String refusal(BlockingClient control, Device device) {
        return ((Event.Refused) control.ask(open("core9", device, 1500))).sentence();
    }

    private static String field(Path task, String name) throws IOException {
        return Files.readString(task.resolve("status")).replaceFirst("(?s).*?" + name + ":\\s*([^\\n]*).*", "$1");
    }
}
