package io.espalier.lab.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.lab.network.Lab;
import io.espalier.lab.topology.Attachment;
import io.espalier.lab.topology.Network;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Draws a tree by following a packet through the routers' forwarding tables. */
final class TreeDrawing {
    private final Lab lab;
    private final Network network;
    private final List<String> lines = new ArrayList<>();

    /** The label is empty where the packet goes without one. */
    private record Branch(String node, String label) {}

    private TreeDrawing(Lab lab, Network network) {
        this.lab = lab;
        this.network = network;
    }

    static List<String> of(Lab lab, Network network, String source, String ingress) {
        TreeDrawing drawing = new TreeDrawing(lab, network);
        drawing.draw(source + " ── ", " ".repeat(source.length() + 4), ingress, "");
        return drawing.lines;
    }

    /**
     * Draws a node with its first branch on the same line, and its other branches beneath.
     *
     * @param lead what stands before the node on its own line
     * @param margin what stands there on the lines beneath
     */
    private void draw(String lead, String margin, String node, String inLabel) {
        List<Branch> branches = network.isRouter(node) ? branches(node, inLabel) : List.of();
        if (branches.isEmpty()) {
            lines.add(lead + node);
        }
        String beneath = margin + " ".repeat(node.length() + 1);
        for (int i = 0; i < branches.size(); i++) {
            Branch branch = branches.get(i);
            boolean last = i == branches.size() - 1;
            String fork = i == 0 ? lead + node + (last ? " ─" : " ┬") : beneath + (last ? "└" : "├");
            String edge = branch.label().isEmpty() ? "─ " : "─[" + branch.label() + "]─ ";
            draw(fork + edge, beneath + (last ? " " : "│") + " ".repeat(edge.length()), branch.node(), branch.label());
        }
    }

    private List<Branch> branches(String router, String inLabel) {
        List<Branch> branches = new ArrayList<>();
        for (JsonNode entry : lab.router(router).show("forwarding")) {
            if (entry.path("in-label").asText("").equals(inLabel)) {
                entry.path("branches")
                        .forEach(branch -> branches.add(new Branch(
                                beyond(router, branch.path("interface").asText()),
                                branch.path("labels").path(0).asText(""))));
            }
        }
        branches.sort(Comparator.comparing(Branch::node));
        return branches;
    }

    private String beyond(String router, String interfaceName) {
        return network.linksOf(router).stream()
                .filter(link -> link.attachmentOf(router).orElseThrow().name().equals(interfaceName))
                .flatMap(link -> link.attachments().stream())
                .map(Attachment::node)
                .filter(node -> !node.equals(router))
                .findFirst()
                .orElseThrow();
    }
}
