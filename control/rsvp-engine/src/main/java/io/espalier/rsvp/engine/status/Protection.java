package io.espalier.rsvp.engine.status;

/** What a router has ready for the failure of its next hop towards a leaf. */
public enum Protection {
    NONE,
    /** A backup round the link. */
    LINK,
    /** A backup round the next router. */
    NODE,
    /** The next hop has failed, and the backup carries the traffic. */
    IN_USE
}
