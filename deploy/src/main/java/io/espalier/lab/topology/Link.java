package io.espalier.lab.topology;

import java.util.List;
import java.util.Optional;

/** A cable between two nodes, or a LAN that joins more. */
public record Link(String name, int mtu, List<Attachment> attachments) {
    public Link {
        attachments = List.copyOf(attachments);
    }

    public Optional<Attachment> attachmentOf(String node) {
        return attachments.stream().filter(end -> end.node().equals(node)).findFirst();
    }
}
