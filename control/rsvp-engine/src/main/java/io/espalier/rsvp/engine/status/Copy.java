package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import java.util.List;
import java.util.stream.Stream;

/**
 * One branch of a tree, as the forwarding table sees it.
 *
 * @param labels what replaces the incoming label, outermost first. Implicit null is left out, so the list may be empty.
 * @param backup the copies to send in its place while its next hop is down. They have no backups of their own.
 */
public record Copy(String interfaceName, IpAddress nextHop, List<Integer> labels, List<Copy> backup) {
    private static final int IMPLICIT_NULL = 3;

    public Copy {
        labels = List.copyOf(labels);
        backup = List.copyOf(backup);
    }

    public Copy(String interfaceName, IpAddress nextHop, List<Integer> labels) {
        this(interfaceName, nextHop, labels, List.of());
    }

    /** The same copy with one more label, at the bottom of the stack; implicit null adds none. */
    public Copy above(int label) {
        return label == IMPLICIT_NULL
                ? this
                : new Copy(
                        interfaceName,
                        nextHop,
                        Stream.concat(labels.stream(), Stream.of(label)).toList());
    }

    public Copy withBackup(List<Copy> copies) {
        return copies.equals(backup) ? this : new Copy(interfaceName, nextHop, labels, copies);
    }
}
