package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import java.util.HashMap;
import java.util.Map;

/**
 * An Error Code with its Error Value. Those whose value is fixed are constants; for the others the constant is the
 * code.
 */
public record RsvpError(int code, int value) {
    /** The value is the style that is already in use. */
    public static final int CONFLICTING_STYLE = 5;
    /** The value is the object's Class-Num and C-Type. */
    public static final int UNKNOWN_OBJECT_CLASS = 13;
    /** The value is the object's Class-Num and C-Type. */
    public static final int UNKNOWN_OBJECT_C_TYPE = 14;
    /** The value is up to the sender. */
    public static final int RSVP_SYSTEM_ERROR = 23;
    /** A notice that does not mean that the LSP has failed. */
    public static final int NOTIFY = 25;
    /** The value is the TLV's type. */
    public static final int UNKNOWN_ATTRIBUTES_TLV = 29;
    /** The value is the bit's number. */
    public static final int UNKNOWN_ATTRIBUTES_BIT = 30;

    /** The drafts' code, which was given no number. */
    public static final int MULTICAST_PROBLEM = 240;

    private static final Map<RsvpError, String> MEANINGS = new HashMap<>();

    // RFC 2205 appendix B, and RFC 2750 for preemption
    public static final RsvpError CONFIRMATION = define(0, 0, "confirmation");
    public static final RsvpError BANDWIDTH_UNAVAILABLE = define(1, 2, "requested bandwidth unavailable");
    public static final RsvpError MTU_TOO_LARGE = define(1, 3, "the flowspec's MTU is larger than the interface's");
    public static final RsvpError POLICY_REJECTION = define(2, 3, "refused by policy");
    public static final RsvpError PREEMPTED = define(2, 5, "preempted by an LSP of higher priority");
    public static final RsvpError NO_PATH_INFORMATION = define(3, 0, "no path information for this Resv");
    public static final RsvpError NO_SENDER_INFORMATION = define(4, 0, "no sender information for this Resv");
    public static final RsvpError UNKNOWN_STYLE = define(6, 0, "unknown reservation style");
    public static final RsvpError SERVICE_UNSUPPORTED = define(21, 2, "service unsupported");
    public static final RsvpError BAD_FLOWSPEC = define(21, 3, "bad flowspec value");
    public static final RsvpError BAD_TSPEC = define(21, 4, "bad Tspec value");
    public static final RsvpError BAD_ADSPEC = define(21, 5, "bad Adspec value");

    // RFC 3209 §7.3
    public static final RsvpError BAD_EXPLICIT_ROUTE = define(24, 1, "bad explicit route");
    public static final RsvpError BAD_STRICT_NODE = define(24, 2, "a strict hop is not a neighbour");
    public static final RsvpError BAD_LOOSE_NODE = define(24, 3, "a loose hop cannot be reached");
    public static final RsvpError BAD_INITIAL_SUBOBJECT = define(24, 4, "the explicit route starts at another router");
    public static final RsvpError NO_ROUTE = define(24, 5, "no route toward the destination");
    public static final RsvpError UNACCEPTABLE_LABEL = define(24, 6, "unacceptable label value");
    public static final RsvpError ROUTING_LOOP = define(24, 7, "the recorded route shows a loop");
    public static final RsvpError NON_RSVP_ROUTER = define(24, 8, "a router without RSVP stands in the path");
    public static final RsvpError LABEL_ALLOCATION_FAILURE = define(24, 9, "no label could be allocated");
    public static final RsvpError UNSUPPORTED_L3PID = define(24, 10, "unsupported payload protocol");
    public static final RsvpError RRO_TOO_LARGE = define(NOTIFY, 1, "the recorded route is too large for the MTU");
    public static final RsvpError RRO_NOTIFICATION = define(NOTIFY, 2, "the recorded route was dropped downstream");
    public static final RsvpError LOCALLY_REPAIRED = define(NOTIFY, 3, "tunnel locally repaired");

    // RFC 4736
    public static final RsvpError PREFERABLE_PATH = define(NOTIFY, 6, "a preferable path exists");

    // RFC 3473 and RFC 3477
    public static final RsvpError BAD_LABEL_SET = define(24, 11, "no label in the label set is acceptable");
    public static final RsvpError UNSUPPORTED_SWITCHING_TYPE = define(24, 12, "unsupported switching type");
    public static final RsvpError UNSUPPORTED_ENCODING = define(24, 14, "unsupported encoding");
    public static final RsvpError UNSUPPORTED_LINK_PROTECTION = define(24, 15, "unsupported link protection");
    public static final RsvpError UNKNOWN_INTERFACE_INDEX = define(24, 16, "unknown interface index");

    // RFC 4875 §20.3
    public static final RsvpError UNABLE_TO_BRANCH = define(24, 23, "unable to branch");
    public static final RsvpError UNSUPPORTED_LSP_INTEGRITY = define(24, 24, "LSP integrity is not supported");
    public static final RsvpError RE_MERGE_DETECTED = define(24, 25, "P2MP re-merge detected");
    public static final RsvpError RE_MERGE_PARAMETER_MISMATCH = define(24, 26, "P2MP re-merge parameter mismatch");
    public static final RsvpError ERO_RESULTED_IN_RE_MERGE = define(24, 27, "the explicit route leads to a re-merge");

    // RFC 5150 §7.2
    public static final RsvpError STITCHING_UNSUPPORTED = define(24, 30, "stitching is not supported");

    // draft-yasukawa-mpls-rsvp-multicast-01 §7.4, which has the first three
    public static final RsvpError NOT_THE_SENDER = define(MULTICAST_PROBLEM, 1, "not the ingress of such a tree");
    public static final RsvpError LEAF_NOT_FOUND = define(MULTICAST_PROBLEM, 2, "the leaf has not joined the tree");
    public static final RsvpError SUBTREE_FAILED = define(MULTICAST_PROBLEM, 3, "no part of a subtree could be set up");
    public static final RsvpError JOIN_NOT_ALLOWED = define(MULTICAST_PROBLEM, 4, "the leaf is not allowed to join");
    public static final RsvpError JOIN_LIMIT = define(MULTICAST_PROBLEM, 5, "the limit on joined leaves is reached");

    public RsvpError {
        Fields.requireUnsigned("an error code", code, 8);
        Fields.requireUnsigned("an error value", value, 16);
    }

    /** The error in words, for an operator. */
    public String meaning() {
        String meaning = MEANINGS.get(this);
        return meaning != null ? meaning : meaningOfCode();
    }

    @Override
    public String toString() {
        return meaning() + " (" + code + "/" + value + ")";
    }

    private String meaningOfCode() {
        return switch (code) {
            case 1 -> "admission control failure";
            case 2 -> "refused by policy";
            case CONFLICTING_STYLE -> "conflicting reservation style";
            case 7 -> "conflicting destination ports";
            case 8 -> "conflicting sender ports";
            case 12 -> "service preempted";
            case UNKNOWN_OBJECT_CLASS -> "unknown object class " + (value >>> 8);
            case UNKNOWN_OBJECT_C_TYPE -> "unknown C-Type " + (value & 0xFF) + " of object class " + (value >>> 8);
            case 21, 22 -> "traffic control error";
            case RSVP_SYSTEM_ERROR -> "RSVP system error";
            case 24 -> "routing problem";
            case NOTIFY -> "notification";
            case UNKNOWN_ATTRIBUTES_TLV -> "unknown required attribute TLV " + value;
            case UNKNOWN_ATTRIBUTES_BIT -> "unknown required attribute bit " + value;
            case MULTICAST_PROBLEM -> "multicast problem";
            default -> "unknown error";
        };
    }

    private static RsvpError define(int code, int value, String meaning) {
        RsvpError error = new RsvpError(code, value);
        MEANINGS.put(error, meaning);
        return error;
    }
}
