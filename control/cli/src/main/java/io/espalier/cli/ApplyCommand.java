package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.text.Failure;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "apply", description = "Make a file the running configuration, whole or not at all.")
final class ApplyCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The configuration, in YAML or JSON.")
    private Path file;

    @Mixin
    private RouterOption router;

    @Mixin
    private ChangeOptions change;

    @Override
    public void run() {
        SourceText text = SourceText.read(file);
        JsonNode result;
        try {
            result = router.api().apply(change.on("/config"), text);
        } catch (Failure e) {
            // A fault in the file comes first, whatever state the router is in.
            RouterConfig.read(text);
            throw e;
        }
        change.print(result);
    }
}
