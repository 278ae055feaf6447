package io.espalier.lab.command;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "mend", description = "Mend a cable that 'lab cut' broke.")
final class MendCommand implements Runnable {
    @Mixin
    private CableArguments arguments;

    @Override
    public void run() {
        arguments.cable().mend();
    }
}
