package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.text.Failure;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "apply", description = "Make a file the running configuration, whole or not at all.")
final class ApplyCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The configuration, in YAML or JSON.")
    private Path file;

    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        SourceText text = SourceText.read(file);
        JsonNode result;
        try {
            result = router.api().apply(text);
        } catch (Failure e) {
            // A fault in the file comes first, whatever state the router is in.
            RouterConfig.read(text);
            throw e;
        }
        spec.commandLine()
                .getOut()
                .println((result.path("changed").asBoolean()
                                ? "Applied as commit "
                                : "Nothing to change; this is commit ")
                        + result.path("commit").asLong() + ".");
    }
}
