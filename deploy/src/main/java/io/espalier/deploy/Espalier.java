package io.espalier.deploy;

import io.espalier.benchmarks.traffic.command.TrafficCommand;
import io.espalier.cli.Commands;
import io.espalier.lab.command.LabCommand;

/** What {@code bin/espalier} starts. */
public final class Espalier {
    private Espalier() {}

    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals("show")) {
            System.exit(Commands.execute(Commands.showOnly(), args));
        }
        System.exit(Commands.execute(
                Commands.commandLine()
                        .addSubcommand(LabCommand.commandLine())
                        .addSubcommand(TrafficCommand.commandLine()),
                args));
    }
}
