package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;

/**
 * A tunnel, as an operator anywhere in the network names it.
 *
 * @param id the P2MP ID, or the Tunnel ID of a point-to-point tunnel
 */
public record TreeId(IpAddress ingress, long id, boolean pointToPoint) {}
