package io.espalier.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.api.Json;
import io.espalier.config.Schema;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "schema", description = "Print the JSON Schema of a configuration, for editors.")
final class SchemaCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        spec.commandLine().getOut().println(new String(Json.indented(Schema.json()), UTF_8));
        return ExitCode.OK;
    }
}
