package io.espalier.journal;

import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * An RSVP packet that was sent or received.
 *
 * @param interfaceName empty if the routing table chose the interface
 * @param packet with its IP header
 */
public record Message(Instant time, boolean sent, String interfaceName, ByteBuffer packet) {}
