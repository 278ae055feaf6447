package io.espalier.rsvp.engine.host;

/** A change to one entry of the forwarding table. */
public sealed interface ForwardingChange {
    /** The number by which the host answers. It grows with each change. */
    long id();

    ForwardingKey key();

    /** Adds an entry or replaces the whole of it. If it is refused, the old entry must stay as it was. */
    record Install(long id, ForwardingKey key, ForwardingEntry entry) implements ForwardingChange {}

    /** Removes an entry, if there is one. */
    record Remove(long id, ForwardingKey key) implements ForwardingChange {}
}
