package io.espalier.lab.command;

import io.espalier.bindings.process.ThisProcess;
import io.espalier.lab.network.Lab;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "exec", description = "Run a command on a node. There, 'espalier' needs no --dir.")
final class ExecCommand implements Callable<Integer> {
    @Option(names = "--name", paramLabel = "LAB", description = Labs.WHICH)
    private @Nullable String name;

    @Parameters(index = "0", paramLabel = "NODE", description = "A router or a host.")
    private String node;

    @Parameters(index = "1..*", paramLabel = "COMMAND", description = "The default is a shell.")
    private List<String> words = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        Lab lab = Labs.running(name);
        lab.requireNode(node);
        Lab.requireRoot();
        String[] command = words.stream().dropWhile("--"::equals).toArray(String[]::new);
        if (command.length == 0) {
            command = new String[] {System.getenv().getOrDefault("SHELL", "sh")};
        }
        ThisProcess.replaceWith(lab.command(node, command).command());
        return ExitCode.SOFTWARE;
    }
}
