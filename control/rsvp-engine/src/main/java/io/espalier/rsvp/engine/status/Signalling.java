package io.espalier.rsvp.engine.status;

/** The messages that an LSP is signalled with. The core of the engine sends only the standard ones. */
public enum Signalling {
    /** RFC 4875, or RFC 3209 for a point-to-point LSP. */
    STANDARD,
    TREE_ERO,
    ASSOCIATED_P2P
}
