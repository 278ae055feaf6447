package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.engine.forwarding.Slot;
import org.jspecify.annotations.Nullable;

/**
 * How an upstream's packets enter the forwarding table.
 *
 * @param label {@link LabelSpace#NONE} at the ingress
 * @param slot null if no entry is needed, or an extension keeps it
 */
public record Inlet(int label, @Nullable Slot slot) {}
