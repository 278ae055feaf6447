package io.espalier.shm.event;

/** Why a command was refused. */
public enum Refusal {
    /** There is no room for another entry, next hop, match, port, BFD session or packet to send. */
    TABLE_FULL,
    /** An entry has more branches than the limit. */
    FAN_OUT,
    /** A branch names a next hop that was not set, or the entry to read does not exist. */
    NOT_FOUND,
    /** A value is out of range. */
    INVALID,
    /** A device or its host interface could not be opened. */
    PORT_FAILED,
    /** A next hop that was to be used is down. */
    STILL_DOWN
}
