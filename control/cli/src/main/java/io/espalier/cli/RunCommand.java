package io.espalier.cli;

import io.espalier.api.RouterDirectories;
import io.espalier.config.RouterConfig;
import io.espalier.kernel.Kernel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "run", description = "Run both processes in the foreground, and restart either if it dies.")
final class RunCommand implements Callable<Integer> {
    @Mixin
    private StartOptions start;

    @Override
    @SuppressWarnings("try") // The claim is only held.
    public Integer call() throws IOException, InterruptedException {
        RouterConfig config = start.checked();
        RouterDirectories directories = start.router().directories();
        try (Closeable claim = directories.claim("run")) {
            // The addresses that this command takes away at its end must not be those of a router that runs on.
            directories.claim("control").close();
            Files.deleteIfExists(directories.readyMark());
            Installation installation = Installation.current();
            List<String> fastPath = installation.fastPath(config.fastPath(), directories);
            Supervisor supervisor = new Supervisor(
                    () -> Files.exists(directories.readyMark()),
                    List.of(
                            new Supervisor.Child("control process", resumed -> control(installation, resumed)),
                            new Supervisor.Child("fast path", resumed -> fastPath)));
            return Shutdown.runUntilSignalled(supervisor::stop, () -> {
                int status = supervisor.run();
                Files.deleteIfExists(directories.readyMark());
                Kernel.withdrawSettings();
                return status;
            });
        }
    }

    private List<String> control(Installation installation, boolean resumed) {
        List<String> command = new ArrayList<>(List.of(installation.launcher(), "control", "--config=" + start.file()));
        command.addAll(start.router().arguments());
        if (resumed) {
            command.add(ControlCommand.RESUME);
        }
        return command;
    }
}
