package io.espalier.commit;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.config.yaml.Suggestion;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.CollectionNode;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Adds or removes one leaf in the text of a valid configuration, and leaves its comments and layout as they are. */
final class LeafEditor {
    private static final String LEAVES = "leaves";
    private static final String HOP = "(?i)((loose|strict) )?[0-9a-f.:]+";

    private final SourceText source;
    private final String text;
    private final String tunnelName;
    private final MappingNode tunnel;
    private final Optional<NodeTuple> leaves;

    LeafEditor(SourceText source, String tunnelName) {
        this.source = source;
        this.text = source.text();
        this.tunnelName = tunnelName;
        LoadSettings settings = LoadSettings.builder()
                .setBufferSize(text.length() + 1)
                .setCodePointLimit(SourceText.MAX_BYTES)
                .setMaxAliasesForCollections(Integer.MAX_VALUE)
                .build();
        Node root = StreamSupport.stream(
                        new Compose(settings).composeAllFromString(text).spliterator(), false)
                .findFirst()
                .orElseThrow();
        List<Node> tunnels = items(entry(root, "tunnels"));
        List<String> names = tunnels.stream().map(each -> textOf(each, "name")).toList();
        if (!names.contains(tunnelName)) {
            throw new BadInputException(
                    "no tunnel called " + quoted(tunnelName) + " starts here; " + Suggestion.among(names, tunnelName));
        }
        tunnel = (MappingNode) tunnels.get(names.indexOf(tunnelName));
        leaves = entry(tunnel, LEAVES);
        if (leaves.map(NodeTuple::getValueNode).flatMap(Node::getAnchor).isPresent()) {
            throw shared();
        }
    }

    SourceText graft(IpAddress leaf, List<String> path) {
        if (indexOf(leaf) >= 0) {
            throw new BadInputException(leaf + " is a leaf of " + quoted(tunnelName) + " already");
        }
        for (String hop : path) {
            if (!hop.matches(HOP)) {
                throw new BadInputException("a hop is an address, or 'loose' and an address, not " + quoted(hop));
            }
        }
        List<String> hops = path.stream().map(LeafEditor::scalar).toList();
        String item = "{to: " + scalar(leaf.toString()) + (path.isEmpty() ? "" : ", path: " + hops) + "}";
        if (leaves.isEmpty()) {
            int end = endOf(tunnel.getValue().get(tunnel.getValue().size() - 1).getValueNode());
            String entry = LEAVES + ": [" + item + "]";
            return isFlow(tunnel) ? replace(end, end, ", " + entry) : onNextLine(end, columnOf(firstKey()), entry);
        }
        Node list = leaves.get().getValueNode();
        List<Node> items = items(leaves);
        if (items.isEmpty()) {
            String gap = startOf(list) == endOf(list) ? " " : "";
            return replace(startOf(list), endOf(list), gap + "[" + item + "]");
        }
        int end = endOf(unshared(items.get(items.size() - 1)));
        return isFlow(list) ? replace(end, end, ", " + item) : onNextLine(end, dashColumn(items.get(0)), "- " + item);
    }

    SourceText prune(IpAddress leaf) {
        int index = indexOf(leaf);
        if (index < 0) {
            throw new BadInputException(leaf + " is not a configured leaf of " + quoted(tunnelName));
        }
        Node list = leaves.orElseThrow().getValueNode();
        List<Node> items = items(leaves);
        Node item = unshared(items.get(index));
        if (!isFlow(list)) {
            return replace(text.lastIndexOf('\n', dashOf(item)), endOfLine(endOf(item)), "");
        }
        if (items.size() == 1) {
            return replace(startOf(list), endOf(list), "[]");
        }
        return index == 0
                ? replace(startOf(item), startOf(unshared(items.get(1))), "")
                : replace(endOf(unshared(items.get(index - 1))), endOf(item), "");
    }

    private int indexOf(IpAddress leaf) {
        List<Node> items = items(leaves);
        return IntStream.range(0, items.size())
                .filter(index -> leaf.equals(IpAddress.parse(
                        items.get(index) instanceof ScalarNode bare
                                ? bare.getValue().strip()
                                : textOf(items.get(index), "to"))))
                .findFirst()
                .orElse(-1);
    }

    private Node firstKey() {
        return tunnel.getValue().get(0).getKeyNode();
    }

    private SourceText onNextLine(int after, int column, String line) {
        return replace(endOfLine(after), endOfLine(after), "\n" + " ".repeat(column) + line);
    }

    private SourceText replace(int start, int end, String replacement) {
        return new SourceText(source.name(), text.substring(0, start) + replacement + text.substring(end));
    }

    private int endOfLine(int from) {
        int end = text.indexOf('\n', from);
        return end < 0 ? text.length() : end;
    }

    private int dashOf(Node item) {
        return text.lastIndexOf('-', startOf(unshared(item)) - 1);
    }

    private int dashColumn(Node item) {
        return dashOf(item) - text.lastIndexOf('\n', dashOf(item)) - 1;
    }

    private int startOf(Node node) {
        return offset(node.getStartMark());
    }

    /** A block's own end lies past the comments that follow it. */
    private int endOf(Node node) {
        if (node instanceof MappingNode mapping && !isFlow(node)) {
            return endOf(mapping.getValue().get(mapping.getValue().size() - 1).getValueNode());
        }
        if (node instanceof SequenceNode list && !isFlow(node)) {
            return endOf(list.getValue().get(list.getValue().size() - 1));
        }
        return offset(unshared(node).getEndMark());
    }

    /** An alias has the place of its anchor, where an edit would change something else. */
    private Node unshared(Node node) {
        if (node.getAnchor().isPresent()) {
            throw shared();
        }
        return node;
    }

    private BadInputException shared() {
        return new BadInputException("the leaves of " + quoted(tunnelName)
                + " are written with a YAML anchor or alias; edit the file and apply it");
    }

    private int offset(Optional<Mark> mark) {
        return text.offsetByCodePoints(0, mark.orElseThrow().getIndex());
    }

    private static int columnOf(Node node) {
        return node.getStartMark().orElseThrow().getColumn();
    }

    private static boolean isFlow(Node node) {
        return node instanceof CollectionNode<?> collection && collection.getFlowStyle() == FlowStyle.FLOW;
    }

    private static String scalar(String address) {
        return address.contains(":") ? '"' + address + '"' : address;
    }

    private static Optional<NodeTuple> entry(Node mapping, String key) {
        return ((MappingNode) mapping)
                .getValue().stream()
                        .filter(entry -> ((ScalarNode) entry.getKeyNode())
                                .getValue()
                                .strip()
                                .equals(key))
                        .findFirst();
    }

    private static String textOf(Node mapping, String key) {
        return ((ScalarNode) entry(mapping, key).orElseThrow().getValueNode())
                .getValue()
                .strip();
    }

    private static List<Node> items(Optional<NodeTuple> entry) {
        return entry.map(NodeTuple::getValueNode).orElse(null) instanceof SequenceNode list
                ? list.getValue()
                : List.of();
    }
}
