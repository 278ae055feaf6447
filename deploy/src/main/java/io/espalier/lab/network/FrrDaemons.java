package io.espalier.lab.network;

import io.espalier.lab.topology.Igp;
import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** FRR on one router of a lab. It keeps all its files in the router's directory, and ends with the lab's namespaces. */
public final class FrrDaemons {
    private static final Path PROGRAMS = Path.of("/usr/lib/frr");
    private static final String ZEBRA = "zebra";

    private final Lab lab;
    private final String router;
    private final Path directory;

    public FrrDaemons(Lab lab, String router) {
        this.lab = lab;
        this.router = router;
        this.directory = lab.router(router).directory().resolve(Igp.DIRECTORY);
    }

    static void requireInstalled() {
        if (!Files.isExecutable(PROGRAMS.resolve(ZEBRA))) {
            throw new Failure("a lab with an IGP needs FRR: install the package frr");
        }
    }

    /** What {@code vtysh} takes as {@code --vty_socket}. */
    public Path directory() {
        return directory;
    }

    /** Starts the daemons that have been given a configuration. */
    public void start() {
        Stream.concat(Stream.of(ZEBRA), Stream.of(Igp.values()).map(Igp::daemon))
                .filter(daemon -> Files.exists(file(daemon, "conf")))
                .forEach(this::start);
    }

    void write(Igp igp, String configuration) {
        try {
            Files.createDirectories(directory);
            Files.writeString(file(ZEBRA, "conf"), "");
            Files.writeString(file(igp.daemon(), "conf"), configuration);
        } catch (IOException e) {
            throw new Failure("cannot write in " + directory + ": " + e.getMessage(), e);
        }
    }

    /** Only root may enter a router's directory, and FRR insists on the group of its sockets. */
    private void start(String daemon) {
        Tools.run(
                daemon,
                lab.command(
                        router,
                        PROGRAMS.resolve(daemon).toString(),
                        "--daemon",
                        "--user=root",
                        "--group=frrvty",
                        "--vty_port=0",
                        "--vty_socket=" + directory,
                        "--socket=" + file(ZEBRA, "api"),
                        "--pid_file=" + file(daemon, "pid"),
                        "--config_file=" + file(daemon, "conf"),
                        "--log=file:" + file(daemon, "log")),
                "");
    }

    private Path file(String daemon, String extension) {
        return directory.resolve(daemon + "." + extension);
    }
}
