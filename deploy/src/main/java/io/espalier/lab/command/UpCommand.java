package io.espalier.lab.command;

import io.espalier.lab.network.Lab;
import io.espalier.lab.topology.Topology;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "up", description = "Build the network and start its routers. It runs on until 'lab down'.")
final class UpCommand implements Runnable {
    @Mixin
    private TopologyArguments arguments;

    @Option(
            names = "--dry-run",
            description = "Only check the file, and print each router's configuration. Needs no privilege.")
    private boolean dryRun;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        Topology topology = arguments.topology();
        if (dryRun) {
            topology.configurations().forEach((router, text) -> out.println("--- # " + router + "\n" + text.strip()));
            return;
        }
        Lab lab = arguments.lab();
        Interruptible.run(() -> {
            lab.up(topology, router -> out.println(router + " is ready"));
            out.println();
            ShowCommand.table(lab).print(out);
            out.println();
            out.println("Lab " + lab.name() + " is up. Try: espalier lab exec --name " + lab.name() + " "
                    + topology.network().routers().get(0).name() + " espalier show lsp");
        });
    }
}
