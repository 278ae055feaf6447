package io.espalier.lab.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.cli.Table;
import io.espalier.lab.network.Lab;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "show", description = "Show the nodes, interfaces and addresses of a lab.")
final class ShowCommand implements Runnable {
    @Parameters(paramLabel = "LAB", arity = "0..1", description = Labs.WHICH)
    private @Nullable String name;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        Lab lab = Labs.running(name);
        if (json) {
            out.println(new String(Json.indented(lab.network()), UTF_8));
        } else {
            table(lab).print(out);
        }
    }

    static Table table(Lab lab) {
        JsonNode network = lab.network();
        List<JsonNode> attachments = network.findValues("attachments").stream()
                .flatMap(JsonNode::valueStream)
                .toList();
        Table table = new Table("Node", "Router ID", "Interface", "Addresses");
        for (JsonNode node : network.path("nodes")) {
            String name = node.path("name").asText();
            String id = node.path("router").asBoolean() ? node.path("address").asText() : "(host)";
            for (JsonNode end : attachments) {
                if (end.path("node").equals(node.path("name"))) {
                    String addresses = end.path("addresses")
                            .valueStream()
                            .map(JsonNode::asText)
                            .collect(Collectors.joining(" "));
                    table.add(List.of(name, id, end.path("name").asText(), addresses));
                    name = "";
                    id = "";
                }
            }
        }
        return table;
    }
}
