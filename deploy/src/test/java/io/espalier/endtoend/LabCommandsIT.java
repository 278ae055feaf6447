package io.espalier.endtoend;

import static io.espalier.endtoend.Shell.espalier;
import static io.espalier.endtoend.Shell.output;
import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.lab.network.Lab;
import io.espalier.lab.network.Router.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code espalier lab}, typed as a user would type it. */
class LabCommandsIT {
    private static final String ONE_ROUTER = "routers: {r: {%s}}\nhosts: [h]\nlinks: [[h, r]]\n";

    private final List<Lab> labs = new ArrayList<>();

    @TempDir
    private Path directory;

    @AfterEach
    void takeDownWhatAFailureLeft() {
        labs.forEach(Lab::down);
    }

    @Test
    void theDemoAccountsForEveryDatagramAndLeavesNothingBehind() throws IOException {
        Process demo = startDemo("0");

        assertThat(demo.onExit()).succeedsWithin(Duration.ofMinutes(5));

        assertThat(Files.readString(directory.resolve("demo")))
                .contains("Grafting PE2", "Grafting PE3", "Grafting PE4", "Pruning PE3")
                .containsPattern("PE1 ┬─\\[2...]─ P2 ──\\[2..]─ PE2 ── R1")
                .containsPattern("└─\\[3...]─ P3 ──\\[1...]─ P1 ┬─\\[3..]─ PE3 ── R2")
                .contains("None lost, none doubled, one copy on each link.");
        assertThat(demo.exitValue()).isZero();
        assertNothingLeftOf(labs.get(0));
    }

    @Test
    void ctrlCLeavesNothingOfTheDemo() throws IOException {
        Process demo = startDemo("15");
        Lab lab = labs.get(0);
        eventually(() -> assertThat(processesOf(lab)).hasSizeGreaterThan(7));

        // As from a terminal, the signal goes to the whole process group.
        output(new ProcessBuilder("sh", "-c", "kill -INT -" + demo.pid()));

        eventually(() -> assertThat(demo.isAlive()).isFalse());
        assertThat(demo.exitValue()).isEqualTo(130);
        assertThat(Files.readString(directory.resolve("demo"))).doesNotContain("Exception", "espalier:");
        assertNothingLeftOf(lab);
    }

    @Test
    void twoLabsWithTheSameAddressesLiveSideBySide() throws IOException {
        Lab first = lab("first");
        Lab second = lab("second");
        Path file = Files.writeString(directory.resolve(first.name() + ".yaml"), ONE_ROUTER.formatted(""));
        assertThat(output(espalier("lab", "up", file))).contains("r is ready", "10.255.0.1", "10.0.1.1/24");
        output(espalier("lab", "up", file, "--name", second.name()));
        assertThat(Shell.run(espalier("lab", "up", file)).errors()).contains("is already up");

        Files.writeString(file, ONE_ROUTER.formatted("loopbacks: [192.0.2.1]"));
        assertThat(output(espalier("lab", "apply", file))).contains("Applied to r.");
        output(espalier("lab", "exec", "--name", first.name(), "h", "ping", "-c", "1", "-w", "60", "192.0.2.1"));
        assertThat(output(second.command("r", "ip", "address"))).doesNotContain("192.0.2.1");

        output(espalier("lab", "down", file));
        assertNothingLeftOf(first);
        assertThat(output(espalier("lab", "exec", "--name", second.name(), "r", "espalier", "show", "interfaces")))
                .contains("to-h");
        assertThat(Shell.run(espalier("lab", "exec", "--name", second.name(), "h", "sh", "-c", "exit 7"))
                        .status())
                .isEqualTo(7);
    }

    @Test
    void aRouterThatCannotStartTakesItsLabDownAndSaysWhy() throws IOException {
        Lab lab = lab("broken");
        Path file = Files.writeString(
                directory.resolve("lab.yaml"),
                ONE_ROUTER.formatted("interfaces: [{name: spare, port: {kernel: eth7}}]"));

        Outcome outcome = Shell.run(espalier("lab", "up", file, "--name", lab.name()));

        assertThat(outcome.status()).isOne();
        assertThat(outcome.errors()).hasLineCount(1).contains("r did not start", "eth7");
        assertNothingLeftOf(lab);
    }

    private Lab lab(String stem) {
        labs.add(new Lab(TestLab.uniqueName(stem)));
        return labs.get(labs.size() - 1);
    }

    private Process startDemo(String pause) throws IOException {
        // A process that was started in the background inherits a SIGINT that is ignored.
        Process demo = new ProcessBuilder(
                        "setsid", "env", "--default-signal=INT", Shell.ESPALIER, "lab", "demo", "--pause", pause)
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("demo").toFile())
                .start();
        labs.add(new Lab("demo-" + demo.pid()));
        return demo;
    }

    private static void assertNothingLeftOf(Lab lab) {
        assertThat(lab.directory()).doesNotExist();
        assertThat(output(new ProcessBuilder("ip", "netns", "list"))).doesNotContain(lab.name() + ".");
        assertThat(processesOf(lab)).isEmpty();
    }

    private static List<String> processesOf(Lab lab) {
        return ProcessHandle.allProcesses()
                .flatMap(process -> process.info().commandLine().stream())
                .filter(line -> line.contains(lab.directory() + "/"))
                .toList();
    }
}
