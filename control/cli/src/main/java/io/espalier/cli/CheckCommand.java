package io.espalier.cli;

import io.espalier.computation.Feed;
import io.espalier.config.AuthenticationConfig;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.guard.KeyFile;
import io.espalier.text.PlainText;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Validate a configuration. Needs no privilege and no running router.")
final class CheckCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The configuration, in YAML or JSON.")
    private Path file;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        RouterConfig config = RouterConfig.read(SourceText.read(file));
        Feed.check(config);
        Path keys = config.authentication().map(AuthenticationConfig::keyFile).orElse(null);
        if (keys != null && !Files.isReadable(keys)) {
            spec.commandLine().getErr().println(PlainText.of(keys + " is not checked, since it is missing or private"));
        } else {
            KeyFile.check(config);
        }
        spec.commandLine().getOut().println(PlainText.of(file + " is valid: " + config.summary()));
    }
}
