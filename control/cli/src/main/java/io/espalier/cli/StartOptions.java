package io.espalier.cli;

import io.espalier.bindings.process.ThisProcess;
import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that start a router's processes, and the checks that come before a start. */
final class StartOptions {
    @Option(names = "--config", required = true, paramLabel = "FILE", description = "The configuration to start from.")
    private Path file;

    @Mixin
    private RouterOption router;

    static void requirePrivilege() throws IOException {
        if (!ThisProcess.mayRunTheNetwork()) {
            throw new Failure(
                    "a router needs the capabilities CAP_NET_ADMIN and CAP_NET_RAW; run the command with sudo");
        }
    }

    Path file() {
        return file;
    }

    RouterOption router() {
        return router;
    }

    /** The file's configuration, once it is clear that a router could start from it. */
    RouterConfig checked() throws IOException {
        RouterConfig config = RouterConfig.read(SourceText.read(file));
        requirePrivilege();
        // A router that has run before may start from its journal, with other ports than the file's.
        if (!Files.exists(router.directories().journal())) {
            requireKernelPorts(config);
        }
        router.directories().create();
        return config;
    }

    private static void requireKernelPorts(RouterConfig config) throws IOException {
        // Unlike /sys, this file always shows the reader's own network namespace.
        List<String> present = Files.readAllLines(Path.of("/proc/self/net/dev")).stream()
                .map(line -> line.substring(0, line.indexOf(':') + 1).strip())
                .toList();
        for (InterfaceConfig port : config.interfaces()) {
            Optional<String> missing = port.kernelPort().filter(name -> !present.contains(name + ":"));
            if (missing.isPresent()) {
                throw new Failure("the port of " + port.name() + ", Linux interface " + missing.get()
                        + ", does not exist; create it, or name one that 'ip link' lists");
            }
        }
    }
}
