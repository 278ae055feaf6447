package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.engine.neighbor.Transmission;
import java.util.List;

/**
 * One Resv message to the previous hop.
 *
 * @param subLsps the leaves that it lists
 * @param changedNs when it last changed
 */
public record OutResv(Transmission transmission, List<SubLsp> subLsps, long changedNs) {}
