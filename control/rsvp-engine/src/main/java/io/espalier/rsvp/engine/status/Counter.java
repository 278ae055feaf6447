package io.espalier.rsvp.engine.status;

import java.util.Locale;

/** What the engine counts. Every message that it drops is counted under one of the names that start with DROPPED. */
public enum Counter {
    MESSAGES_RECEIVED,
    MESSAGES_SENT,
    /** Could not be decoded, or lacked an object that its type requires. */
    DROPPED_MALFORMED,
    /** Came in on an interface that is down or has no RSVP. */
    DROPPED_NO_RSVP_INTERFACE,
    /** Was of a type, or held an object, that this router must reject. */
    DROPPED_UNSUPPORTED,
    /** Concerned state that this router does not have. */
    DROPPED_NO_STATE,
    /** Was older than a message already acted on. */
    DROPPED_OUT_OF_ORDER,
    /** Was not sent, because it cannot be made to fit the MTU. */
    DROPPED_TOO_BIG,
    /** Was not sent, because too many others were waiting for the same neighbour. */
    DROPPED_QUEUE_FULL,
    RETRANSMISSIONS,
    PATH_TIMEOUTS,
    RESV_TIMEOUTS,
    JOIN_TIMEOUTS,
    JOINS_REFUSED,
    NEIGHBOR_RESTARTS,
    NEIGHBOR_FAILURES,
    /** Branches that were moved onto their backups. */
    LOCAL_REPAIRS,
    /** Forwarding entries that were signalled again after a restart. */
    ENTRIES_RECOVERED,
    /** Forwarding entries that were not, and were removed. */
    ENTRIES_SWEPT,
    /** Path messages from an ingress that the interface does not accept. */
    PATHS_FILTERED,
    LEAVES_REFUSED,
    LABELS_EXHAUSTED,
    FORWARDING_REFUSALS,
    PREEMPTIONS,
    RE_MERGES;

    /** The name for operators, such as {@code dropped-malformed}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
