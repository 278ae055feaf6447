package io.espalier.lab.command;

import io.espalier.lab.network.Cable;
import io.espalier.lab.network.Lab;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which cable a command concerns. */
final class CableArguments {
    @Option(names = "--name", paramLabel = "LAB", description = Labs.WHICH)
    private @Nullable String name;

    @Parameters(index = "0", paramLabel = "NODE", description = "A router or a host.")
    private String node;

    @Parameters(index = "1", paramLabel = "TO", description = "Its neighbour, or the link's name if it has one.")
    private String towards;

    Cable cable() {
        Cable cable = Cable.of(Labs.running(name), node, towards);
        Lab.requireRoot();
        return cable;
    }
}
