package io.espalier.deploy;

import io.espalier.benchmarks.traffic.command.TrafficCommand;
import io.espalier.cli.Commands;
import io.espalier.cli.QuickShow;
import io.espalier.doctor.DoctorCommand;
import io.espalier.lab.command.LabCommand;
import picocli.CommandLine;

/** What {@code bin/espalier} starts. */
public final class Espalier {
    private Espalier() {}

    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals("show")) {
            System.exit(QuickShow.run(args, System.out) ? 0 : Commands.execute(Commands.showOnly(), args));
        }
        System.exit(Commands.execute(commandLine(), args));
    }

    static CommandLine commandLine() {
        return Commands.commandLine()
                .addSubcommand(LabCommand.commandLine())
                .addSubcommand(TrafficCommand.commandLine())
                .addSubcommand(new DoctorCommand());
    }
}
