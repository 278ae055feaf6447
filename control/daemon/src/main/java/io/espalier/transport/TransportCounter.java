package io.espalier.transport;

/** What becomes of RSVP packets below the engine. */
public enum TransportCounter {
    /** Left out of the journal, because too many came at once. */
    NOT_JOURNALLED,
    /** Was for another router, had no Router Alert, and was passed on. */
    RELAYED,
    DROPPED_BAD_IP_HEADER,
    /** Was for another router, and could go no further. */
    DROPPED_TTL_EXPIRED,
    /** Its neighbour did not answer ARP or neighbour discovery in time. */
    DROPPED_UNRESOLVED,
    /** The kernel had no route, no such interface, or no room. */
    DROPPED_SEND_FAILED
}
