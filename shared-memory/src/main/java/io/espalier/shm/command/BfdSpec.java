package io.espalier.shm.command;

import java.net.InetAddress;

/**
 * A single-hop BFD session (RFC 5881). It takes its port and its peer's MAC address from the next hop that it watches.
 *
 * @param local of the same IP version as the peer
 */
public record BfdSpec(NextHopId nextHop, InetAddress local, InetAddress peer, BfdTimers timers) {}
