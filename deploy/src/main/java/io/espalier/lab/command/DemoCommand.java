package io.espalier.lab.command;

import io.espalier.config.yaml.BadInputException;
import io.espalier.lab.demo.Demo;
import io.espalier.lab.network.Lab;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Signal a tree across seven routers, stream packets along it, and clean up.")
final class DemoCommand implements Runnable {
    private static final int LONGEST_PAUSE_SECONDS = 15;

    @Option(
            names = "--pause",
            paramLabel = "SECONDS",
            description = "How long to leave each shape of the tree, up to " + LONGEST_PAUSE_SECONDS
                    + ". The default is ${DEFAULT-VALUE}.")
    private int pauseSeconds = 3;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        // The frames of the whole run wait in the kernel until they are counted, and there is room for so many.
        if (pauseSeconds < 0 || pauseSeconds > LONGEST_PAUSE_SECONDS) {
            throw new BadInputException("--pause must be from 0 to " + LONGEST_PAUSE_SECONDS + " seconds");
        }
        Lab.requireRoot();
        Lab lab = new Lab("demo-" + ProcessHandle.current().pid());
        Interruptible.run(new Demo(lab, spec.commandLine().getOut(), Duration.ofSeconds(pauseSeconds))::run);
    }
}
