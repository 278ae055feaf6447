package io.espalier.cli;

import io.espalier.bindings.process.ThisProcess;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

/** The fast path knows no YAML, and gets a JVM with nothing else in it: this one reads the file and gives way. */
@Command(name = "fastpath", description = "Run the fast path process alone.")
final class FastPathCommand implements Callable<Integer> {
    @Mixin
    private StartOptions start;

    @Override
    public Integer call() throws IOException {
        ThisProcess.replaceWith(Installation.current()
                .fastPath(start.checked().fastPath(), start.router().directories()));
        return ExitCode.SOFTWARE;
    }
}
