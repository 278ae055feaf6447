package io.espalier.cli.plan;

import static io.espalier.text.PlainText.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.api.Json;
import io.espalier.computation.Obstacles;
import io.espalier.config.yaml.BadInputException;
import io.espalier.te.tree.Objective;
import io.espalier.te.tree.Tree;
import io.espalier.te.tree.TreeRequest;
import io.espalier.text.PlainText;
import io.espalier.topology.TopologyFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Exits with 1 if a leaf cannot be reached, after printing the tree to the others. */
@Command(
        name = "plan",
        sortOptions = false,
        description = "Compute a tree on a topology file. Needs no privilege and no running router.")
public final class PlanCommand implements Callable<Integer> {
    @Option(
            names = "--topology",
            required = true,
            paramLabel = "FILE",
            description = "A lab's topology, GML, GraphML, SteinLib or PACE.")
    private Path topology;

    @Option(
            names = "--root",
            paramLabel = "NODE",
            description = "The ingress. A SteinLib or PACE file has its first terminal.")
    private @Nullable String root;

    @Option(
            names = "--leaves",
            paramLabel = "A,B",
            description = "The leaves. A SteinLib or PACE file has its other terminals.")
    private List<String> leaves = new ArrayList<>();

    @Option(names = "--objective", paramLabel = "OBJECTIVE", description = "shortest (the default) or min-cost.")
    private String objective = "shortest";

    @Option(
            names = "--metric-attribute",
            paramLabel = "NAME",
            description = "The attribute of the links that holds their metric.")
    private @Nullable String metricAttribute;

    @Mixin
    private Limits limits;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Option(names = "--dot", description = "Print Graphviz DOT.")
    private boolean dot;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        if (json && dot) {
            throw new ParameterException(spec.commandLine(), "give --json or --dot, not both");
        }
        Objective goal = Limits.option("--objective", objective, PlanCommand::objective);
        TopologyFile file = TopologyFile.read(topology, metricAttribute);
        TreeRequest request = limits.applyTo(new TreeRequest(root(file), leaves(file)), file);
        Tree shortest = request.computeOn(file.database());
        Plan plan = new Plan(
                file,
                goal,
                goal == Objective.SHORTEST ? shortest : request.objective(goal).computeOn(file.database()),
                shortest);

        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new String(Json.indented(PlanView.of(plan)), UTF_8));
        } else {
            out.print(dot ? Dot.of(plan) : Drawing.of(plan));
        }
        out.flush();
        plan.tree()
                .unreached()
                .forEach((leaf, obstacles) -> spec.commandLine()
                        .getErr()
                        .println(PlainText.of(
                                "espalier: " + leaf + " cannot be reached: " + Obstacles.describe(obstacles))));
        return plan.tree().unreached().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private String root(TopologyFile file) {
        if (root != null) {
            return Limits.option("--root", root, file.names()::find);
        }
        return file.terminals().stream().findFirst().orElseThrow(() -> missing("--root"));
    }

    private List<String> leaves(TopologyFile file) {
        String ingress = root(file);
        List<String> named = Limits.routers("--leaves", leaves, file);
        if (named.isEmpty() && (!leaves.isEmpty() || file.terminals().isEmpty())) {
            throw missing("--leaves");
        }
        return (named.isEmpty() ? file.terminals() : named)
                .stream().filter(leaf -> !leaf.equals(ingress)).toList();
    }

    private BadInputException missing(String option) {
        return new BadInputException(topology + " names no terminals; give " + option);
    }

    private static Objective objective(String text) {
        return Stream.of(Objective.values())
                .filter(each -> Plan.word(each).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("expected shortest or min-cost, but found " + quoted(text)));
    }
}
