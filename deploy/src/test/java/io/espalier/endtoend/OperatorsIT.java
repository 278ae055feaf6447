package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.lab.network.Router.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The router sees a group file of this test's making, so the machine's own groups play no part. */
class OperatorsIT {
    private static final String GROUP_ID = "64875";
    private static final String CONFIGURATION =
            "{router-id: 10.255.0.%d, interfaces: [{name: sink, port: {vdev: 'net_null0,no-rx=1'}}]}";

    @TempDir
    Path directory;

    @Test
    void onlyTheGroupMayUseTheApiAndNobodyButRootMayWriteTheFiles() throws IOException {
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path groups = Files.writeString(directory.resolve("group"), "root:x:0:\nespalier:x:" + GROUP_ID + ":\n");
        Path file = Files.writeString(directory.resolve("router.yaml"), CONFIGURATION.formatted(1));
        Path state = directory.resolve("router");
        Process router = new ProcessBuilder(
                        "unshare",
                        "--net",
                        "--mount",
                        "sh",
                        "-c",
                        "mount --bind \"$1\" /etc/group && exec \"$2\" run --config \"$3\" --dir \"$4\"",
                        "sh",
                        groups.toString(),
                        Shell.ESPALIER,
                        file.toString(),
                        state.toString())
                .redirectError(directory.resolve("log").toFile())
                .start();
        try {
            eventually(() -> assertThat(state.resolve("ready")).exists());

            assertThat(apply("--clear-groups", state).status()).isNotZero();
            assertThat(Shell.output(Shell.espalier("status", "--dir", state))).contains("10.255.0.1");
            assertThat(apply("--groups=" + GROUP_ID, state).output()).contains("\"changed\": true");

            assertThat(Files.getPosixFilePermissions(state.resolve("api.sock")))
                    .isEqualTo(PosixFilePermissions.fromString("rw-rw----"));
            assertThat(Shell.output(new ProcessBuilder("find", state.toString(), "-perm", "/022", "!", "-type", "s")))
                    .isEmpty();
        } finally {
            router.destroy();
            router.onExit().join();
        }
    }

    /** As nobody, with curl. */
    private static Outcome apply(String groups, Path state) {
        return Shell.run(new ProcessBuilder(
                "setpriv",
                "--reuid=65534",
                "--regid=65534",
                groups,
                "curl",
                "--silent",
                "--noproxy",
                "*",
                "--unix-socket",
                state.resolve("api.sock").toString(),
                "--request",
                "PUT",
                "--data-binary",
                CONFIGURATION.formatted(2),
                "http://localhost/v1/config"));
    }
}
