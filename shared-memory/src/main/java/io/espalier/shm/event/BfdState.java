package io.espalier.shm.event;

/** The states of a BFD session, in the order of their codes (RFC 5880 §4.1). */
public enum BfdState {
    ADMIN_DOWN,
    DOWN,
    INIT,
    UP
}
