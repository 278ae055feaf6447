package io.espalier.lab.topology;

import java.util.List;
import java.util.Optional;

/** The nodes and links of a topology, with their addresses. */
public record Network(List<Node> nodes, List<Link> links) {
    public Network {
        nodes = List.copyOf(nodes);
        links = List.copyOf(links);
    }

    public List<Node> routers() {
        return nodes.stream().filter(Node::router).toList();
    }

    public Optional<Node> node(String name) {
        return nodes.stream().filter(node -> node.name().equals(name)).findFirst();
    }

    public boolean isRouter(String name) {
        return node(name).filter(Node::router).isPresent();
    }

    public List<Link> linksOf(String node) {
        return links.stream()
                .filter(link -> link.attachmentOf(node).isPresent())
                .toList();
    }

    public List<Attachment> attachmentsOf(String node) {
        return links.stream().flatMap(link -> link.attachmentOf(node).stream()).toList();
    }

    /** The neighbour's end of the first link that the two share. */
    public Optional<Attachment> farEnd(String node, String neighbor) {
        return linksOf(node).stream()
                .flatMap(link -> link.attachmentOf(neighbor).stream())
                .findFirst();
    }

    /** The end of the first router on a host's links. */
    public Optional<Attachment> gatewayOf(String host) {
        return linksOf(host).stream()
                .flatMap(link -> link.attachments().stream())
                .filter(end -> isRouter(end.node()))
                .findFirst();
    }
}
