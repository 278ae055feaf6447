package io.espalier.lab.command;

import io.espalier.lab.network.Lab;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "down", description = "Stop every process on a lab's nodes, and remove its namespaces and files.")
final class DownCommand implements Runnable {
    @Parameters(paramLabel = "LAB", arity = "0..1", description = Labs.WHICH)
    private @Nullable String name;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Lab lab = Labs.running(name);
        Lab.requireRoot();
        lab.down();
        spec.commandLine().getOut().println("Lab " + lab.name() + " is down.");
    }
}
