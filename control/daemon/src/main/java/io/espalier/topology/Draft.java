package io.espalier.topology;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Place;
import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.database.TeNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gathers the nodes and links that a reader finds, in any order, and gives their attributes a meaning. */
final class Draft {
    static final int MAX_NODES = 1_000_000;

    private static final int MAX_DECIMALS = 6;
    private static final int MAX_NAME_LENGTH = 1024;
    private static final String[] USUAL_METRICS = {"te-metric", "metric", "cost", "weight"};

    private record Vertex(String label, List<IpAddress> addresses, boolean canBranch, Place place) {}

    private record Edge(
            String source,
            String target,
            boolean oneWay,
            BigDecimal metric,
            List<Long> bandwidth,
            int groups,
            List<IpAddress> sourceAddresses,
            List<IpAddress> targetAddresses,
            Place place) {}

    private final Place start;
    private final @Nullable String metricAttribute;
    private final Map<String, Vertex> vertices = new LinkedHashMap<>();
    private final List<Edge> edges = new ArrayList<>();
    private final Map<Long, List<Long>> bandwidths = new HashMap<>();
    private List<String> terminals = List.of();
    private int withoutMetric;

    Draft(Place start, @Nullable String metricAttribute) {
        this.start = start;
        this.metricAttribute = metricAttribute;
    }

    void addNode(String id, Attributes node) {
        if (vertices.size() == MAX_NODES) {
            throw node.place().error("more than the limit of " + MAX_NODES + " nodes");
        }
        String label = node.first("label", "name").map(Attributes.Value::text).orElse(id);
        if (Math.max(label.length(), id.length()) > MAX_NAME_LENGTH) {
            throw node.place().error("a name is longer than the limit of " + MAX_NAME_LENGTH + " characters");
        }
        boolean canBranch = read(node, Numbers::flag, "branching").orElse(true);
        Vertex earlier =
                vertices.putIfAbsent(id, new Vertex(label, address(node, "router-id"), canBranch, node.place()));
        if (earlier != null) {
            throw node.place()
                    .error("the node on line " + earlier.place().line() + " has the id " + quoted(id) + " too");
        }
    }

    void addLink(String source, String target, boolean oneWay, Attributes link) {
        Optional<BigDecimal> metric =
                read(link, Numbers::metric, metricAttribute == null ? USUAL_METRICS : new String[] {metricAttribute});
        withoutMetric += metric.isEmpty() ? 1 : 0;
        long bandwidth = read(link, Numbers::rate, "bandwidth", "LinkSpeedRaw").orElse(TeLink.UNLIMITED);
        edges.add(new Edge(
                source,
                target,
                oneWay,
                metric.orElse(BigDecimal.ONE),
                bandwidths.computeIfAbsent(bandwidth, TeLink::atEveryPriority),
                read(link, Numbers::groups, "admin-groups").orElse(0),
                address(link, "source-address"),
                address(link, "target-address"),
                link.place()));
    }

    /** The ids of the root and the leaves. */
    void setTerminals(List<String> ids) {
        terminals = ids;
    }

    TopologyFile finish() {
        if (vertices.isEmpty()) {
            throw start.error("the graph has no nodes");
        }
        if (metricAttribute != null && withoutMetric == edges.size()) {
            throw new BadInputException(start.file() + ": no link has the attribute " + quoted(metricAttribute));
        }
        Map<String, String> labels = new LinkedHashMap<>();
        vertices.forEach((id, vertex) -> labels.put(id, vertex.label()));
        RouterNames names = new RouterNames(labels);
        List<TeNode> nodes = new ArrayList<>();
        vertices.forEach((id, vertex) -> nodes.add(new TeNode(names.ofId(id), vertex.addresses(), vertex.canBranch())));
        int decimals = decimals();
        List<TeLink> links = new ArrayList<>();
        for (int i = 0; i < edges.size(); i++) {
            addBothWays(edges.get(i), Integer.toString(i + 1), names, decimals, links);
        }
        return new TopologyFile(
                new TeDatabase(nodes, links),
                names,
                terminals.stream().map(names::ofId).toList(),
                decimals,
                withoutMetric);
    }

    private void addBothWays(Edge edge, String number, RouterNames names, int decimals, List<TeLink> links) {
        for (String end : List.of(edge.source(), edge.target())) {
            if (!vertices.containsKey(end)) {
                throw edge.place().error("the link ends at " + quoted(end) + ", and no node has that id");
            }
        }
        String source = names.ofId(edge.source());
        String target = names.ofId(edge.target());
        long metric = edge.metric()
                .movePointRight(decimals)
                .setScale(0, RoundingMode.HALF_UP)
                .longValueExact();
        links.add(new TeLink(
                new LinkId(source, target, number),
                metric,
                edge.bandwidth(),
                edge.groups(),
                edge.sourceAddresses(),
                edge.targetAddresses()));
        if (!edge.oneWay()) {
            links.add(new TeLink(
                    new LinkId(target, source, number),
                    metric,
                    edge.bandwidth(),
                    edge.groups(),
                    edge.targetAddresses(),
                    edge.sourceAddresses()));
        }
    }

    /** As many decimals as the metrics have, while the largest still fits a link. */
    private int decimals() {
        int decimals = 0;
        BigDecimal largest = BigDecimal.ONE;
        for (Edge edge : edges) {
            decimals = Math.max(decimals, edge.metric().stripTrailingZeros().scale());
            largest = largest.max(edge.metric());
        }
        decimals = Math.min(decimals, MAX_DECIMALS);
        while (largest.movePointRight(decimals).compareTo(BigDecimal.valueOf(TeLink.MAX_METRIC)) > 0) {
            decimals--;
        }
        return decimals;
    }

    private static List<IpAddress> address(Attributes element, String name) {
        return read(element, IpAddress::parse, name).map(List::of).orElse(List.of());
    }

    private static <T> Optional<T> read(Attributes element, Function<String, T> parser, String... names) {
        return element.first(names).map(value -> value.as(parser));
    }
}
