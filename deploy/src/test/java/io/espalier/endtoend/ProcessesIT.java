package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.lab.network.Router;
import io.espalier.lab.network.Router.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** How a router's two processes start, die, stop, and refuse to start. */
class ProcessesIT {
    @RegisterExtension
    static final TestLab lab = TestLab.wiredOnly(TestLab.example("two-routers"));

    private final List<Process> started = new ArrayList<>();
    private final Router head = lab.router("head");
    private final Router tail = lab.router("tail");

    @TempDir
    private Path directory;

    @AfterEach
    void stopRouters() {
        started.forEach(Process::destroy);
        eventually(() -> assertThat(started).noneMatch(Process::isAlive));
    }

    @Test
    void eitherProcessMayStartFirst() {
        start(head, "control");
        start(tail, "fastpath");
        eventually(() -> assertThat(head.run("status").errors()).contains("the fast path is not running"));
        eventually(() -> assertThat(tail.directory().resolve("fastpath.shm")).exists());
        assertThat(tail.isReady()).isFalse();

        start(head, "fastpath");
        start(tail, "control");

        lab.send("camera").assertWholeAt("screen");
    }

    @Test
    void runRestartsWhicheverProcessDiesAndSigtermStopsBoth() {
        Process supervisor = start(head, "run");
        start(tail, "run");
        Traffic traffic = lab.send("camera");
        traffic.awaitAt("screen");

        for (String process : List.of("fastpath", "control")) {
            ProcessHandle killed = process(head, process);
            killed.destroyForcibly();

            eventually(() -> assertThat(process(head, process)).isNotEqualTo(killed));
            lab.awaitUp("head", "tv", "tail");
            traffic.awaitAt("screen");
        }
        assertThat(traffic.at("screen").doubled()).isZero();

        List<ProcessHandle> both = List.of(process(head, "fastpath"), process(head, "control"));
        supervisor.destroy();
        eventually(() -> assertThat(supervisor.isAlive()).isFalse());
        assertThat(supervisor.exitValue()).isZero();
        assertThat(both).noneMatch(ProcessHandle::isAlive);
    }

    @Test
    void aMissingPrivilegeGetsOneSentence() {
        assertRefusal(
                head.configuration(),
                List.of("setpriv", "--bounding-set=-all", "--inh-caps=-all"),
                "CAP_NET_ADMIN",
                "sudo");
    }

    @Test
    void aMissingPortGetsOneSentence() throws IOException {
        Path file = Files.writeString(
                directory.resolve("router.yaml"),
                Files.readString(head.configuration()).replace("eth1", "eth7"));

        assertRefusal(file, List.of(), "eth7");
    }

    @Test
    void aMissingDpdkLibraryGetsOneSentence() {
        // The library is hidden in a mount namespace that only this command lives in.
        String hide = "mount --bind /dev/null \"$(pkg-config --variable=libdir libdpdk)/librte_eal.so\" && exec \"$@\"";

        assertRefusal(head.configuration(), List.of("unshare", "--mount", "sh", "-c", hide, "sh"), "DPDK", "install");
    }

    private void assertRefusal(Path configuration, List<String> wrapper, String... words) {
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(Shell.espalier("run", "--config", configuration, "--dir", directory.resolve("router"))
                .command());

        Outcome outcome = Shell.run(lab.lab().command("head", command.toArray(String[]::new)));

        assertThat(outcome.status()).as(outcome.toString()).isIn(1, 2);
        assertThat(outcome.errors().lines().filter(line -> !line.contains(" INFO ")))
                .singleElement()
                .asString()
                .contains(words);
    }

    private Process start(Router router, String command) {
        Process process = router.start(command);
        started.add(process);
        return process;
    }

    /** One of the router's processes, once both are ready. */
    private static ProcessHandle process(Router router, String name) {
        List<ProcessHandle> found = new ArrayList<>();
        eventually(() -> {
            router.process(name).ifPresent(found::add);
            assertThat(found).isNotEmpty();
        });
        return found.get(0);
    }
}
