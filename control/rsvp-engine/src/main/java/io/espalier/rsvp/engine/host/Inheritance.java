package io.espalier.rsvp.engine.host;

import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.status.Copy;
import java.util.List;
import java.util.Map;

/**
 * What outlived the last control process. The engine takes the entries over: each stays as it is until it has been
 * signalled again, and is removed if the recovery time passes first.
 *
 * @param entries the signalled entries that the forwarding table holds now
 * @param notes what {@link Host#remember} was given. The latest changes may be missing.
 */
public record Inheritance(Map<ForwardingKey, Entry> entries, Map<String, Octets> notes) {
    /** A start with an empty forwarding table. */
    public static final Inheritance NONE = new Inheritance(Map.of(), Map.of());

    /** A {@link ForwardingEntry} as the table shows it, which is without its tree. */
    public record Entry(List<Copy> copies, boolean deliver) {}
}
