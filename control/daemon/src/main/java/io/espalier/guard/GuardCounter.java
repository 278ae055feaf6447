package io.espalier.guard;

/** What becomes of RSVP messages at the guard. */
public enum GuardCounter {
    /** Had the right digest and a new sequence number. */
    AUTHENTICATED,
    /** A sender proved its present sequence number. */
    HANDSHAKES,
    /** Had no INTEGRITY object, or could not be parsed that far, where one is needed. */
    DROPPED_UNSIGNED,
    /** Named a key that is not in the chain, or is outside its lifetime. */
    DROPPED_UNKNOWN_KEY,
    DROPPED_BAD_DIGEST,
    DROPPED_REPLAYED,
    /** Came before its sender had answered the challenge. */
    DROPPED_AWAITING_HANDSHAKE,
    /** Was not sent, since its key chain has no key to sign it with. */
    DROPPED_NO_KEY,
    DROPPED_RATE_LIMITED
}
