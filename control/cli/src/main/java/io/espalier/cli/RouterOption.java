package io.espalier.cli;

import io.espalier.api.ApiClient;
import io.espalier.api.RouterDirectories;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which router a command concerns. */
final class RouterOption {
    @Option(
            names = "--dir",
            paramLabel = "DIR",
            defaultValue = "${env:ESPALIER_DIR}",
            description =
                    "The router's sockets, shared memory and journal are under DIR, in place of /run/espalier and /var/lib/espalier. ESPALIER_DIR does the same.")
    private @Nullable Path directory;

    RouterDirectories directories() {
        return directory == null ? RouterDirectories.SYSTEM : RouterDirectories.under(directory);
    }

    ApiClient api() {
        return new ApiClient(directories());
    }

    /** The option as another command would take it. */
    List<String> arguments() {
        return directory == null ? List.of() : List.of("--dir=" + directory.toAbsolutePath());
    }
}
