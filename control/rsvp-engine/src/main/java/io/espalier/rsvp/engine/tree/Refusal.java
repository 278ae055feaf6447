package io.espalier.rsvp.engine.tree;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.ErrorSpec;
import java.util.List;

/**
 * Why this router does not carry a sub-LSP.
 *
 * @param witnesses other leaves to name in the PathErr (RFC 4875 §18.1.1)
 */
public record Refusal(ErrorSpec error, List<IpAddress> witnesses) {}
