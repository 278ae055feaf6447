package io.espalier.rsvp.engine.host;

import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.List;

/**
 * What becomes of a packet. An entry with no copies and no delivery drops it.
 *
 * @param deliver whether the tree has a leaf at this router
 */
public record ForwardingEntry(TreeId tree, List<Copy> copies, boolean deliver) {
    public ForwardingEntry {
        copies = List.copyOf(copies);
    }
}
