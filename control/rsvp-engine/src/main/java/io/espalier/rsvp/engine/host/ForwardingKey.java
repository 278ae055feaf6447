package io.espalier.rsvp.engine.host;

/** The packets that a forwarding entry applies to. */
public sealed interface ForwardingKey {
    /** Those that arrive with this label on top. */
    record InLabel(int label) implements ForwardingKey {}

    /** Those that enter this tunnel here. The key stays the same when one LSP of the tunnel replaces another. */
    record Head(String tunnel) implements ForwardingKey {}
}
