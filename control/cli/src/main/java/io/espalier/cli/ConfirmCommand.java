package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Query;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "confirm", description = "Keep a change that was made with --confirm.")
final class ConfirmCommand implements Runnable {
    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        JsonNode result = router.api().post(new Query("/confirm"));
        spec.commandLine()
                .getOut()
                .println("Kept as commit " + result.path("commit").asLong() + ".");
    }
}
