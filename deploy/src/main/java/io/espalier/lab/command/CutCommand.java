package io.espalier.lab.command;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "cut", description = "Break a cable, until 'lab mend'.")
final class CutCommand implements Runnable {
    @Mixin
    private CableArguments arguments;

    @Option(names = "--silent", description = "Lose every frame but keep the carrier, as a broken transport does.")
    private boolean silent;

    @Override
    public void run() {
        if (silent) {
            arguments.cable().silence();
        } else {
            arguments.cable().cut();
        }
    }
}
