package io.espalier.lab.command;

import io.espalier.lab.network.Lab;
import io.espalier.lab.topology.Topology;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A topology file, and the lab that goes with it. */
final class TopologyArguments {
    @Parameters(paramLabel = "FILE", description = "The topology, in YAML or JSON.")
    private Path file;

    @Option(names = "--name", paramLabel = "LAB", description = "The lab's name. The default is the file's.")
    private @Nullable String name;

    Topology topology() {
        return Topology.read(file);
    }

    Lab lab() {
        return name == null ? Labs.namedAfter(file.toString()) : new Lab(name);
    }
}
