package io.espalier.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "graft", description = "Add a leaf to a tunnel of the running configuration.")
final class GraftCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "TUNNEL", description = "The tunnel's name.")
    private String tunnel;

    @Parameters(index = "1", paramLabel = "LEAF", description = "The leaf's address.")
    private String leaf;

    @Option(
            names = "--path",
            paramLabel = "HOPS",
            description = "An explicit path, with commas: '10.0.1.2,loose 10.255.0.3'.")
    private @Nullable String path;

    @Mixin
    private ChangeOptions change;

    @Mixin
    private RouterOption router;

    @Override
    public void run() {
        change.print(router.api()
                .post(change.on("/graft")
                        .with("tunnel", tunnel)
                        .with("leaf", leaf)
                        .with("path", path)));
    }
}
