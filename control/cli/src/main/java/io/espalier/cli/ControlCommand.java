package io.espalier.cli;

import io.espalier.daemon.Daemon;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "control", description = "Run the control process alone.")
final class ControlCommand implements Callable<Integer> {
    static final String RESUME = "--resume";

    @Mixin
    private StartOptions start;

    @Option(names = RESUME, description = "Start from the last applied configuration, even if the file has changed.")
    private boolean resume;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (resume) {
            StartOptions.requirePrivilege();
        } else {
            start.checked();
        }
        Daemon daemon = new Daemon(
                start.router().directories(),
                start.file(),
                resume,
                Map.of("POST /show", new ShowService(start.router().arguments())));
        return Shutdown.runUntilSignalled(daemon::stop, () -> {
            daemon.run();
            return ExitCode.OK;
        });
    }
}
