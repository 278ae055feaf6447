package io.espalier.cli;

import io.espalier.api.RouterDirectories;
import io.espalier.config.FastPathSettings;
import io.espalier.text.Failure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The tree that Espalier runs from, and how its processes are started. */
record Installation(Path home) {
    private static final String HOME_PROPERTY = "espalier.home";

    static Installation current() {
        String home = System.getProperty(HOME_PROPERTY);
        if (home == null) {
            throw new Failure(
                    "the property " + HOME_PROPERTY + " is not set; start Espalier with its launcher, bin/espalier");
        }
        return new Installation(Path.of(home));
    }

    String launcher() {
        return home.resolve("bin/espalier").toString();
    }

    List<String> fastPath(FastPathSettings settings, RouterDirectories directories) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + home.resolve("lib/jvm/common.options"),
                "@" + home.resolve("lib/jvm/fastpath.options"),
                "-Despalier.native=" + home.resolve("lib/native"),
                "-cp",
                home.resolve("lib/*").toString(),
                "io.espalier.fastpath.FastPathMain",
                "--shared-memory",
                directories.sharedMemory().toString(),
                "--layout",
                settings.layout().name().toLowerCase(Locale.ROOT)));
        if (!settings.cores().isEmpty()) {
            command.addAll(List.of(
                    "--cores", settings.cores().stream().map(String::valueOf).collect(Collectors.joining(","))));
        }
        settings.memoryMib().ifPresent(size -> command.addAll(List.of("--memory", size.toString())));
        settings.tableMemoryMib().ifPresent(size -> command.addAll(List.of("--table-memory", size.toString())));
        if (settings.hugePages()) {
            command.add("--huge-pages");
        }
        return command;
    }
}
