package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.config.Units;
import io.espalier.text.PlainText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One LSP from this router on, drawn from the routes that its leaves have recorded. */
final class LspDrawing {
    private final List<String> lines = new ArrayList<>();

    /** A router of the tree, with what is to be said of it. */
    private record Node(String name, String label, List<String> notes, Map<String, Node> next) {
        Node(String name, String label) {
            this(name, label, new ArrayList<>(), new LinkedHashMap<>());
        }

        Node toward(String address, String inLabel) {
            return next.computeIfAbsent(address + " " + inLabel, unused -> new Node(address, inLabel));
        }
    }

    private LspDrawing() {}

    /** @param entries the tree's forwarding entries, with their rates */
    static List<String> of(JsonNode lsp, JsonNode entries) {
        LspDrawing drawing = new LspDrawing();
        drawing.lines.add(heading(lsp));
        drawing.draw(tree(lsp, entryOf(lsp, entries)), "", "");
        for (JsonNode leaf : lsp.path("leaves")) {
            if (!isUp(leaf)) {
                drawing.lines.add("Leaf " + leaf.path("to").asText() + " is "
                        + leaf.path("state").asText() + ": "
                        + (leaf.hasNonNull("error") ? Tables.error(leaf) : "no answer has come yet"));
            }
        }
        return drawing.lines.stream().map(PlainText::of).toList();
    }

    private static String heading(JsonNode lsp) {
        int up = 0;
        for (JsonNode leaf : lsp.path("leaves")) {
            up += isUp(leaf) ? 1 : 0;
        }
        String signalling = lsp.path("signalling").asText("rfc4875");
        return lsp.path("name").asText() + ": LSP " + lsp.path("lsp-id").asText() + " of "
                + (lsp.hasNonNull("p2mp-id")
                        ? "tree " + lsp.path("p2mp-id").asText()
                        : "tunnel " + lsp.path("tunnel-id").asText())
                + " from " + lsp.path("ingress").asText()
                + (signalling.startsWith("rfc") ? "" : " by " + signalling)
                + ", " + rate(lsp.path("bandwidth")) + " reserved, "
                + (lsp.hasNonNull("path-mtu")
                        ? "path MTU " + lsp.path("path-mtu").asText() + ", "
                        : "")
                + up + " of " + lsp.path("leaves").size() + " leaves up";
    }

    private static Node tree(JsonNode lsp, JsonNode entry) {
        Node root = new Node("this router", "");
        root.notes().add(lsp.path("role").asText());
        for (JsonNode upstream : lsp.path("upstreams")) {
            root.notes()
                    .add("label " + upstream.path("label").asText("not given yet") + " from "
                            + upstream.path("address").asText());
        }
        if (entry.hasNonNull("rate")) {
            root.notes().add(rate(entry.path("rate")) + " in");
        }
        for (JsonNode leaf : lsp.path("leaves")) {
            if (isUp(leaf)) {
                add(root, leaf, lsp.path("role").asText());
            }
        }
        entry.path("branches").forEach(branch -> annotate(root, branch));
        return root;
    }

    private static void add(Node root, JsonNode leaf, String role) {
        String to = leaf.path("to").asText();
        Node node = root;
        String protection = leaf.path("protection").asText();
        for (JsonNode hop : leaf.path("route")) {
            node = node.toward(hop.path("address").asText(), hop.path("label").asText(""));
            // Each router tells how it protects the hop after it.
            String words = switch (protection) {
                case "link" -> "link protected";
                case "node" -> "node protected";
                case "in-use" -> "ON ITS BACKUP";
                default -> "";
            };
            if (!words.isEmpty() && !node.notes().contains(words)) {
                node.notes().add(words);
            }
            protection = hop.path("protection").asText();
        }
        if (leaf.path("route").isEmpty() && !role.equals("leaf") && !role.equals("bud")) {
            root.toward(to, "").notes().add("leaf, with no route recorded");
        } else {
            node.notes().add(node.name().equals(to) ? "leaf" : "leaf " + to);
        }
    }

    /** Only this router's own branches have a rate. A branch is known by the label that its next hop gave. */
    private static void annotate(Node root, JsonNode branch) {
        String port = branch.path("interface").asText();
        String sent = (branch.hasNonNull("rate") ? rate(branch.path("rate")) + " " : "") + "on " + port;
        if (branch.path("action").asText().equals("deliver")) {
            root.notes().add("delivers " + sent);
            return;
        }
        JsonNode labels = branch.path("labels");
        String label = labels.path(labels.size() - 1).asText("3");
        List<Node> candidates = root.next().values().stream()
                .filter(node -> node.label().equals(label))
                .toList();
        if (candidates.size() > 1) {
            candidates = candidates.stream()
                    .filter(node -> node.name().equals(branch.path("next-hop").asText()))
                    .toList();
        }
        if (candidates.size() == 1) {
            candidates.get(0).notes().add(sent);
        } else if (branch.hasNonNull("next-hop")) {
            root.notes().add(sent + " to " + branch.path("next-hop").asText());
        }
    }

    private static JsonNode entryOf(JsonNode lsp, JsonNode entries) {
        for (JsonNode entry : entries) {
            if (List.of("in-label", "ingress", "p2mp-id", "tunnel-id").stream()
                    .allMatch(key -> entry.path(key).equals(lsp.path(key)))) {
                return entry;
            }
        }
        return entries.path("none");
    }

    private void draw(Node node, String lead, String margin) {
        lines.add(lead + node.name() + (node.notes().isEmpty() ? "" : "  (" + String.join("; ", node.notes()) + ")"));
        int left = node.next().size();
        for (Node next : node.next().values()) {
            boolean last = --left == 0;
            String edge = next.label().isEmpty() ? "─ " : "─[" + next.label() + "]─ ";
            draw(next, margin + (last ? "└" : "├") + edge, margin + (last ? "    " : "│   "));
        }
    }

    private static boolean isUp(JsonNode leaf) {
        return leaf.path("state").asText().equals("up");
    }

    private static String rate(JsonNode bitsPerSecond) {
        return Units.rateText(bitsPerSecond.asLong()).replaceFirst("([kMGT]?)$", " $1bit/s");
    }
}
