package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.cli.QuickShow;
import io.espalier.lab.network.Router;
import io.espalier.lab.network.Router.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** An operator's day on two routers, of which the tail starts with its journal's disk full. */
class OperatorIT {
    private static final String NOWHERE = "10.99.0.1";

    @RegisterExtension
    static final TestLab lab = TestLab.wiredOnly(TestLab.example("two-routers"));

    private final Router head = lab.router("head");
    private final Router tail = lab.router("tail");

    @TempDir
    private Path directory;

    @BeforeAll
    static void start() throws IOException {
        Files.createDirectories(smallDisk());
        Shell.output(new ProcessBuilder(
                "mount", "-t", "tmpfs", "-o", "size=8m", "small", smallDisk().toString()));
        Files.write(smallDisk().resolve("ballast"), new byte[8 << 20]);
        lab.lab().start(lab.network(), ready -> {});
        lab.awaitUp("head", "tv", "tail");
    }

    @AfterAll
    static void unmount() {
        Shell.output(new ProcessBuilder("umount", "--lazy", smallDisk().toString()));
    }

    @Test
    void aFullDiskStopsOnlyTheJournalAndIsReported() throws IOException {
        lab.send("camera").assertWholeAt("screen");
        assertThat(tail.run("status").output()).contains("problem: cannot write the journal", "No space left");
        Path edited = Files.writeString(
                directory.resolve("tail.yaml"), "# edited\n" + Files.readString(tail.configuration()));
        Outcome refused = tail.run("apply", edited.toString());
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.errors()).contains("free space");

        Files.delete(smallDisk().resolve("ballast"));

        assertThat(tail.run("apply", edited.toString()).output()).contains("+# edited", "Applied as commit");
        eventually(() -> {
            assertThat(tail.run("rollback", "2", "--confirm", "1h").status()).isZero();
            assertThat(tail.run("status").output()).doesNotContain("problem");
        });
    }

    @Test
    void oneCommandDrawsTheTreeAndSaysWhyALeafIsDown() {
        Traffic traffic = lab.send("camera");
        traffic.awaitAt("screen");
        assertThat(head.run("graft", "tv", NOWHERE).output()).contains("+", NOWHERE, "Applied as commit");

        eventually(() -> assertThat(head.run("show", "lsp", "tv").output())
                .contains("1 of 2 leaves up")
                .containsPattern("└─\\[\\d+]─ " + lab.address("tail") + " .*leaf; [1-9][0-9.]* .?bit/s on to-tail")
                .containsPattern(
                        "Leaf " + NOWHERE + " is down: .*route.*, says " + lab.address("head") + "; next try in"));
        assertThat(head.run("show", "lsp", "--down").output()).contains(NOWHERE);

        assertThat(lab.on("head", "espalier", "show", "lsp", "tv")).contains("└─", NOWHERE + " is down");
        ByteArrayOutputStream quick = new ByteArrayOutputStream();
        assertThat(QuickShow.run(
                        new String[] {
                            "show", "config", "--dir", head.directory().toString()
                        },
                        quick))
                .isTrue();
        assertThat(quick.toString(UTF_8)).isEqualTo(head.run("show", "config").output());

        assertThat(head.run("prune", "tv", NOWHERE).status()).isZero();
        eventually(() -> assertThat(head.run("show", "lsp", "--down").output()).contains("Nothing to show"));
        assertThat(head.run("show", "lsp", "vt").status()).isEqualTo(2);
        traffic.assertWholeAt("screen");
    }

    @Test
    void anUnconfirmedChangeUndoesItselfAndAFollowerSeesThat() throws IOException {
        String before = head.run("show", "config").output();
        Path followed = directory.resolve("followed");
        Process follower = Shell.espalier("show", "events", "--follow", "--dir", head.directory())
                .redirectOutput(followed.toFile())
                .start();
        try {
            eventually(() -> assertThat(followed).isNotEmptyFile());
            assertThat(head.run("prune", "tv", lab.address("tail"), "--confirm", "1s")
                            .output())
                    .contains("espalier confirm");

            eventually(() ->
                    assertThat(followed).content().containsSubsequence("(prune tv", "was not confirmed", "leaf-up"));
        } finally {
            follower.destroy();
        }
        lab.awaitUp("head", "tv", "tail");
        assertThat(head.run("show", "config").output()).isEqualTo(before);
        assertThat(head.run("history").output()).containsSubsequence("start", "prune tv", "was not confirmed");
    }

    @Test
    void wiresharkReadsTheJournalsMessages() {
        Path file = directory.resolve("rsvp.pcap");

        assertThat(head.run("capture", file.toString()).status()).isZero();

        String fields = Shell.output(new ProcessBuilder(
                "tshark",
                "-n",
                "-r",
                file.toString(),
                "-o",
                "ip.check_checksum:TRUE",
                "-T",
                "fields",
                "-e",
                "sll.pkttype",
                "-e",
                "ip.checksum.status",
                "-e",
                "rsvp.msg"));
        assertThat(fields.lines()).as("a Path sent and a Resv received").contains("4\t1\t1", "0\t1\t2");
    }

    private static Path smallDisk() {
        return lab.router("tail").directory().resolve("journal");
    }
}
