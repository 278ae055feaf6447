package io.espalier.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "prune", description = "Remove a leaf from a tunnel of the running configuration.")
final class PruneCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "TUNNEL", description = "The tunnel's name.")
    private String tunnel;

    @Parameters(index = "1", paramLabel = "LEAF", description = "The leaf's address.")
    private String leaf;

    @Mixin
    private ChangeOptions change;

    @Mixin
    private RouterOption router;

    @Override
    public void run() {
        change.print(
                router.api().post(change.on("/prune").with("tunnel", tunnel).with("leaf", leaf)));
    }
}
