package io.espalier.computation;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.te.database.LinkId;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** An error that a router reported for a leaf on this path. */
record Setback(List<IpAddress> path, RsvpError error, IpAddress reporter) {
    /** The errors that any way through the reporting router would meet. */
    private static final Set<RsvpError> OF_A_ROUTER =
            Set.of(RsvpError.LABEL_ALLOCATION_FAILURE, RsvpError.UNSUPPORTED_LSP_INTEGRITY, SystemErrors.STATE_LIMIT);

    private static final Set<RsvpError> RE_MERGES = Set.of(
            RsvpError.RE_MERGE_DETECTED, RsvpError.RE_MERGE_PARAMETER_MISMATCH, RsvpError.ERO_RESULTED_IN_RE_MERGE);

    /** The places that a computation is to keep clear of. */
    record Places(Set<LinkId> links, Set<String> routers, Set<String> unbranching) {
        static Places none() {
            return new Places(new HashSet<>(), new HashSet<>(), new HashSet<>());
        }
    }

    boolean isReMerge() {
        return RE_MERGES.contains(error);
    }

    boolean isRefusalOfBandwidth() {
        return error.equals(RsvpError.BANDWIDTH_UNAVAILABLE) || error.equals(RsvpError.PREEMPTED);
    }

    /** Adds the place at fault, if the error names one that can be gone round. */
    void blame(Addressing network, Places places) {
        if (isReMerge() || error.equals(SystemErrors.RESERVATION_LOST) || error.equals(SystemErrors.DELETED_BY_LEAF)) {
            return;
        }
        String router = network.router(reporter).orElse("");
        network.links(path).stream()
                .filter(link -> link.from().equals(router))
                .findFirst()
                .ifPresent(link -> {
                    if (error.equals(RsvpError.UNABLE_TO_BRANCH)) {
                        places.unbranching().add(router);
                    } else if (isOfARouter()) {
                        places.routers().add(router);
                    } else {
                        places.links().add(link);
                    }
                });
    }

    private boolean isOfARouter() {
        return OF_A_ROUTER.contains(error)
                || error.code() == RsvpError.UNKNOWN_OBJECT_CLASS
                || error.code() == RsvpError.UNKNOWN_OBJECT_C_TYPE;
    }
}
