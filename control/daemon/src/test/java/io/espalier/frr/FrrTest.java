package io.espalier.frr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.address.IpAddress;
import io.espalier.config.TeConfig;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.status.BandwidthStatus;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is said to FRR, heard by a stand-in for zebra that accepts everything. */
class FrrTest {
    private final List<String> heard = new CopyOnWriteArrayList<>();
    private volatile boolean restart;
    private ServerSocketChannel zebra;
    private Frr frr;

    @BeforeEach
    void listen(@TempDir Path directory) throws IOException {
        zebra = ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(directory.resolve("zebra.vty")));
        new Thread(this::serve).start();
        frr = new Frr(TeConfig.Igp.OSPF, directory, IpAddress.parse("10.255.0.1"));
    }

    @AfterEach
    void close() throws IOException {
        frr.close();
        zebra.close();
    }

    @Test
    void aBookingLowersItsOwnPriorityAndThoseBelowAndNothingElseIsSentAgain() throws IOException {
        frr.advertise(link("core0", 0), 0);
        assertThat(heard)
                .containsSubsequence(
                        "interface core0",
                        "link-params",
                        "max-rsv-bw 12500000",
                        "unrsv-bw 7 12500000",
                        "admin-grp 0x8",
                        "metric 5");
        heard.clear();

        frr.advertise(link("core0", 20_000_000), 0);
        frr.advertise(link("core0", 20_000_000), 0);

        assertThat(heard)
                .filteredOn(line -> line.contains("-bw"))
                .containsExactly("unrsv-bw 6 10000000", "unrsv-bw 7 10000000");
    }

    @Test
    void aRestartedZebraIsToldEverything() throws IOException {
        frr.advertise(link("core0", 0), 0);
        restart = true;
        assertThatThrownBy(() -> frr.advertise(link("core0", 0), 0)).hasMessageContaining("zebra.vty");
        heard.clear();

        frr.advertise(link("core0", 0), 0);

        assertThat(heard).contains("max-rsv-bw 12500000");
    }

    @Test
    void anInterfaceThatLosesRsvpIsWithdrawn() throws IOException {
        frr.advertise(link("core0", 0), 0);

        frr.advertise(List.of(), 0);

        assertThat(heard).endsWith("interface core0", "link-params", "no enable", "end");
    }

    @Test
    void aNameCannotBecomeASecondCommand() {
        assertThatThrownBy(() -> frr.advertise(link("core0\nshutdown", 0), 0))
                .isInstanceOf(IllegalArgumentException.class);
        assertThat(heard).noneMatch(line -> line.contains("shutdown"));
    }

    private static List<LinkParameters> link(String name, long bookedAtSix) {
        return List.of(LinkParameters.of(
                RsvpInterface.builder(name).adminGroups(8).build(),
                5,
                new BandwidthStatus(name, 100_000_000, List.of(0L, 0L, 0L, 0L, 0L, 0L, bookedAtSix, 0L))));
    }

    private void serve() {
        while (zebra.isOpen()) {
            try (SocketChannel session = zebra.accept()) {
                ByteBuffer command = ByteBuffer.allocate(256);
                while (session.read(command.clear()) > 0 && !restart) {
                    heard.add(new String(command.array(), 0, command.position() - 1, UTF_8));
                    session.write(ByteBuffer.allocate(4));
                }
                restart = false;
            } catch (IOException closed) {
                return;
            }
        }
    }
}
