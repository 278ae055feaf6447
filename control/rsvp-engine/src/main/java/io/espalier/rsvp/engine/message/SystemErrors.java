package io.espalier.rsvp.engine.message;

import io.espalier.rsvp.codec.object.RsvpError;
import java.util.Map;

/** This router's values of the error code "RSVP system error", which RFC 2205 leaves to each implementation. */
public final class SystemErrors {
    public static final RsvpError STATE_LIMIT = new RsvpError(RsvpError.RSVP_SYSTEM_ERROR, 0xE501);
    public static final RsvpError NO_SUB_GROUP = new RsvpError(RsvpError.RSVP_SYSTEM_ERROR, 0xE502);
    public static final RsvpError TOO_BIG = new RsvpError(RsvpError.RSVP_SYSTEM_ERROR, 0xE503);
    public static final RsvpError RESERVATION_LOST = new RsvpError(RsvpError.RSVP_SYSTEM_ERROR, 0xE504);
    public static final RsvpError DELETED_BY_LEAF = new RsvpError(RsvpError.RSVP_SYSTEM_ERROR, 0xE505);
    public static final RsvpError NO_ANSWER = new RsvpError(RsvpError.RSVP_SYSTEM_ERROR, 0xE580);

    private static final Map<RsvpError, String> MEANINGS = Map.of(
            STATE_LIMIT,
            "the limit on sub-LSPs is reached",
            NO_SUB_GROUP,
            "every Sub-Group ID is in use",
            TOO_BIG,
            "the Path message does not fit the MTU",
            RESERVATION_LOST,
            "the next hop withdrew the reservation or stopped refreshing it",
            NO_ANSWER,
            "no answer came from downstream in time",
            DELETED_BY_LEAF,
            "the leaf asked to be removed");

    private SystemErrors() {}

    /** Any error in words. */
    public static String meaning(RsvpError error) {
        return MEANINGS.getOrDefault(error, error.meaning());
    }
}
