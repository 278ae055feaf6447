package io.espalier.cli;

import io.espalier.cli.plan.PlanCommand;
import io.espalier.config.yaml.BadInputException;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import java.io.IOException;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code espalier} command. Its exit status is 0 for success, 1 for failure, and 2 for bad usage or bad input. */
@Command(
        name = "espalier",
        description = "A router that signals point-to-multipoint MPLS trees and replicates packets along them.",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Commands.Version.class,
        subcommands = {
            RunCommand.class,
            StatusCommand.class,
            CheckCommand.class,
            SchemaCommand.class,
            ApplyCommand.class,
            ConfirmCommand.class,
            RollbackCommand.class,
            HistoryCommand.class,
            GraftCommand.class,
            PruneCommand.class,
            ShowCommand.class,
            PingCommand.class,
            TracerouteCommand.class,
            CaptureCommand.class,
            ReoptimizeCommand.class,
            PlanCommand.class,
            FastPathCommand.class,
            ControlCommand.class
        })
public final class Commands {
    private Commands() {}

    /** The router's commands, to which the caller may add its own. */
    public static CommandLine commandLine() {
        return new CommandLine(new Commands());
    }

    /** Only {@code show}, which starts in half the time that it takes to describe every command. */
    public static CommandLine showOnly() {
        return new CommandLine(new ShowOnly());
    }

    @Command(
            name = "espalier",
            scope = ScopeType.INHERIT,
            mixinStandardHelpOptions = true,
            versionProvider = Version.class,
            subcommands = ShowCommand.class)
    private static final class ShowOnly {}

    /** Runs one command and returns its exit status. An error goes to standard error, with no stack trace. */
    public static int execute(CommandLine commandLine, String... args) {
        return commandLine
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, unused) -> badUsage(e))
                .setExecutionExceptionHandler((e, failed, unused) -> failed(e, failed))
                .execute(args);
    }

    private static int badUsage(ParameterException e) {
        CommandLine command = e.getCommandLine();
        command.getErr().println(PlainText.of(String.valueOf(e.getMessage())));
        if (!UnmatchedArgumentException.printSuggestions(e, command.getErr())) {
            command.usage(command.getErr());
        }
        return ExitCode.USAGE;
    }

    private static int failed(Exception e, CommandLine command) {
        if (e instanceof BadInputException) {
            command.getErr().println(e.getMessage());
            return ExitCode.USAGE;
        }
        boolean foreseen = e instanceof Failure || e instanceof IOException || e instanceof UncheckedIOException;
        command.getErr()
                .println("espalier: "
                        + PlainText.of(foreseen ? String.valueOf(e.getMessage()) : "internal error: " + e));
        return ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"espalier " + Commands.class.getPackage().getImplementationVersion()};
        }
    }
}
