package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.neighbor.Inbound;

/**
 * How a Path reaches this router, where that is not over its upstream's adjacency under its LSP's own name.
 *
 * @param signalledAs the LSP as the Path names it, and as its answers must
 */
public record Arrival(Inbound previous, LspId signalledAs) {}
