package io.espalier.rsvp.engine.drafts.wholetree;

import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.S2l;
import java.util.List;

/**
 * A Path message in the terms of the tree state.
 *
 * @param leaves each with its whole route, which is null if it branches off at a router that has not done so
 */
public record Request(LspId tree, PathAttributes attributes, List<S2l> leaves) {}
