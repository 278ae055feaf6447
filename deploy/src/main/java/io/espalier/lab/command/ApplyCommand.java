package io.espalier.lab.command;

import io.espalier.lab.topology.Topology;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "apply", description = "Give a running lab's routers the settings of its edited topology file.")
final class ApplyCommand implements Runnable {
    @Mixin
    private TopologyArguments arguments;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Topology topology = arguments.topology();
        List<String> changed = Labs.running(arguments.lab()).apply(topology);
        spec.commandLine()
                .getOut()
                .println(changed.isEmpty() ? "Nothing to change." : "Applied to " + String.join(", ", changed) + ".");
    }
}
