package io.espalier.rsvp.codec;

import java.util.List;

/**
 * What one IP datagram of protocol 46 carries: a message, or a bundle of them. Both begin with the common header
 * (RFC 2205 §3.1.1).
 *
 * <pre>
 * | Vers (4) | Flags (4) | Msg Type (8) | RSVP Checksum (16) |
 * | Send_TTL (8)         | reserved (8) | RSVP Length (16)   |
 * </pre>
 */
public sealed interface RsvpPacket permits RsvpMessage, Bundle {
    int HEADER_LENGTH = 8;
    int MAX_LENGTH = 0xFFFF;

    /** The flag by which a sender says that it speaks RFC 2961. */
    int REFRESH_REDUCTION_CAPABLE = 0x01;

    int flags();

    /** The IP TTL with which the packet is sent. */
    int sendTtl();

    /** The bytes on the wire, with the common header. */
    int length();

    /** The messages to act on, in order. */
    List<RsvpMessage> messages();

    default boolean isRefreshReductionCapable() {
        return (flags() & REFRESH_REDUCTION_CAPABLE) != 0;
    }
}
