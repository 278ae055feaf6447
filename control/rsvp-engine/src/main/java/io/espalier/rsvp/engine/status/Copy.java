package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import java.util.List;

/**
 * One branch of a tree, as the forwarding table sees it.
 *
 * @param labels what replaces the incoming label, outermost first. Implicit null is left out, so the list may be empty.
 */
public record Copy(String interfaceName, IpAddress nextHop, List<Integer> labels) {
    public Copy {
        labels = List.copyOf(labels);
    }
}
