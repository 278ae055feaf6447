package io.espalier.lab.command;

import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code espalier lab} command. */
@Command(
        name = "lab",
        description = "Run a network of real routers and hosts in namespaces, from one topology file.",
        subcommands = {
            UpCommand.class,
            ShowCommand.class,
            WebCommand.class,
            ExecCommand.class,
            ApplyCommand.class,
            CutCommand.class,
            MendCommand.class,
            DownCommand.class,
            DemoCommand.class
        })
public final class LabCommand {
    private LabCommand() {}

    public static CommandLine commandLine() {
        CommandLine lab = new CommandLine(new LabCommand());
        // The options that follow the node are those of the command to run there.
        Objects.requireNonNull(lab.getSubcommands().get("exec")).setStopAtPositional(true);
        return lab;
    }
}
