package io.espalier.rsvp.engine.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A tunnel that starts at this router.
 *
 * @param id the P2MP ID, of 32 bits; for a point-to-point tunnel, the Tunnel ID, up to {@link #MAX_POINT_TO_POINT_ID}
 * @param pointToPoint whether this is an RFC 3209 tunnel, which has exactly one leaf
 * @param leaves all of one IP version
 * @param joins who else may become a leaf by asking
 */
public record Tunnel(
        String name,
        long id,
        boolean pointToPoint,
        List<Leaf> leaves,
        Constraints constraints,
        Set<Option> options,
        JoinPolicy joins) {
    /** The Tunnel IDs above this one are kept for segments. */
    public static final int MAX_POINT_TO_POINT_ID = 0x7FFF;

    public Tunnel {
        leaves = List.copyOf(leaves);
        options = Set.copyOf(options);
        Require.within(id, 0, pointToPoint ? MAX_POINT_TO_POINT_ID : 0xFFFF_FFFFL, "the ID of tunnel " + name);
        Require.distinct(leaves, Leaf::to, "in tunnel " + name + ", leaf");
        if (pointToPoint && leaves.size() != 1) {
            throw new IllegalArgumentException("point-to-point tunnel " + name + " needs exactly one leaf");
        }
        if (leaves.stream().map(leaf -> leaf.to().family()).distinct().count() > 1) {
            throw new IllegalArgumentException(
                    "tunnel " + name + " has both IPv4 and IPv6 leaves; make a tunnel for each");
        }
    }

    /** The ways in which a tunnel can depart from the usual. */
    public enum Option {
        /** One failed leaf fails the whole tree (RFC 4875 §5.2.4). */
        INTEGRITY,
        /** Ask for the Fixed Filter style, in which an LSP shares no bandwidth with the one that replaces it. */
        FIXED_FILTER,
        /** Ask the router that finds a failure to send a Notify message straight to the ingress (RFC 4875 §8.1). */
        NOTIFY,
        /** Announce the tunnel's deletion with ADMIN_STATUS before tearing it down (RFC 3473 §7.2.1). */
        GRACEFUL_TEARDOWN,
        /** Keep the tunnel signalled, marked administratively down, and send no traffic into it. */
        ADMIN_DOWN,
        /** Move only the leaves whose path changed (RFC 4875 §14.2). It signals less, but may lose packets. */
        REOPTIMIZE_BY_SUB_GROUP,
        /** Signal with a tree explicit route (draft-yasukawa-mpls-rsvp-multicast-01). */
        TREE_ERO,
        /** Signal with associated point-to-point LSPs (draft-yasukawa-mpls-rsvp-p2mp-04). */
        ASSOCIATED_P2P,
        /** Let routers on the way move their own subtrees (draft-raggarwa-mpls-rsvp-te-p2mp-00 §16.3). */
        BRANCH_REOPTIMIZATION,
        /** Ask for generalized labels (RFC 3473 §2.1). */
        GENERALIZED_LABELS,
        /** Ask each router for a backup round its next link (RFC 4090). */
        LINK_PROTECTION,
        /** Ask each router for a backup round the next router, or failing that round its next link. */
        NODE_PROTECTION,
        /** With protection, ask for a detour of the LSP's own in place of a shared bypass. */
        ONE_TO_ONE,
        /** With protection, ask for backups that have the tunnel's bandwidth. */
        BANDWIDTH_PROTECTION
    }

    public Tunnel withLeaves(List<Leaf> value) {
        return new Tunnel(name, id, pointToPoint, value, constraints, options, joins);
    }

    /** The IP version that it is signalled in, if it has a leaf or may be joined. */
    public Optional<IpFamily> family() {
        return Stream.concat(
                        leaves.stream().map(Leaf::to), joins.accepted().stream().map(IpPrefix::address))
                .findFirst()
                .map(IpAddress::family);
    }

    /** Starts from the defaults. */
    public static Builder builder(String name, long id) {
        return new Builder(name, id);
    }

    /** Sets the components that differ from their defaults. */
    public static final class Builder {
        private final String name;
        private final long id;
        private boolean pointToPoint;
        private List<Leaf> leaves = List.of();
        private Constraints constraints = Constraints.NONE;
        private Set<Option> options = Set.of();
        private JoinPolicy joins = JoinPolicy.NONE;

        private Builder(String name, long id) {
            this.name = name;
            this.id = id;
        }

        public Builder pointToPoint(boolean value) {
            pointToPoint = value;
            return this;
        }

        public Builder leaves(List<Leaf> value) {
            leaves = value;
            return this;
        }

        public Builder constraints(Constraints value) {
            constraints = value;
            return this;
        }

        public Builder options(Set<Option> value) {
            options = value;
            return this;
        }

        public Builder joins(JoinPolicy value) {
            joins = value;
            return this;
        }

        public Tunnel build() {
            return new Tunnel(name, id, pointToPoint, leaves, constraints, options, joins);
        }
    }
}
