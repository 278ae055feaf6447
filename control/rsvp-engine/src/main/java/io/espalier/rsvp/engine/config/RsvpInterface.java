package io.espalier.rsvp.engine.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An interface with RSVP turned on.
 *
 * @param mtu bytes after the Ethernet header
 * @param bandwidth what may be reserved, in bits a second
 * @param adminGroups the bits that the affinities of tunnels are matched against
 * @param refreshReduction whether to offer RFC 2961 to neighbours
 * @param singleLeaf whether neighbours here need each leaf in a Path message of its own
 * @param pace the most datagrams a second to send to each neighbour
 * @param acceptFrom the ingresses whose LSPs may come in here; null accepts any
 * @param unnumbered the two ends of the link, if it has no addresses
 */
public record RsvpInterface(
        String name,
        List<IpPrefix> addresses,
        int mtu,
        long bandwidth,
        int adminGroups,
        boolean refreshReduction,
        boolean singleLeaf,
        int pace,
        @Nullable List<IpPrefix> acceptFrom,
        @Nullable Unnumbered unnumbered) {
    /** The bandwidth of an interface without admission control. */
    public static final long UNLIMITED = Long.MAX_VALUE;

    public RsvpInterface {
        addresses = List.copyOf(addresses);
        acceptFrom = acceptFrom == null ? null : List.copyOf(acceptFrom);
        Require.within(mtu, 68, 65_535, "the MTU of " + name);
        Require.within(bandwidth, 0, UNLIMITED, "the bandwidth of " + name);
        Require.within(pace, 1, 10_000_000, "the pace of " + name);
    }

    /**
     * A point-to-point link that is known by a number at each end (RFC 3477).
     *
     * @param neighbor the router ID of the far end
     */
    public record Unnumbered(int localId, IpAddress neighbor, int remoteId) {}

    /** Starts from the defaults. */
    public static Builder builder(String name) {
        return new Builder(name);
    }

    /** Sets the components that differ from their defaults. */
    public static final class Builder {
        private final String name;
        private List<IpPrefix> addresses = List.of();
        private int mtu = 1500;
        private long bandwidth = UNLIMITED;
        private int adminGroups;
        private boolean refreshReduction = true;
        private boolean singleLeaf;
        private int pace = 10_000;
        private @Nullable List<IpPrefix> acceptFrom;
        private @Nullable Unnumbered unnumbered;

        private Builder(String name) {
            this.name = name;
        }

        public Builder addresses(List<IpPrefix> value) {
            addresses = value;
            return this;
        }

        public Builder mtu(int value) {
            mtu = value;
            return this;
        }

        public Builder bandwidth(long value) {
            bandwidth = value;
            return this;
        }

        public Builder adminGroups(int value) {
            adminGroups = value;
            return this;
        }

        public Builder refreshReduction(boolean value) {
            refreshReduction = value;
            return this;
        }

        public Builder singleLeaf(boolean value) {
            singleLeaf = value;
            return this;
        }

        public Builder pace(int value) {
            pace = value;
            return this;
        }

        public Builder acceptFrom(@Nullable List<IpPrefix> value) {
            acceptFrom = value;
            return this;
        }

        public Builder unnumbered(@Nullable Unnumbered value) {
            unnumbered = value;
            return this;
        }

        public RsvpInterface build() {
            return new RsvpInterface(
                    name,
                    addresses,
                    mtu,
                    bandwidth,
                    adminGroups,
                    refreshReduction,
                    singleLeaf,
                    pace,
                    acceptFrom,
                    unnumbered);
        }
    }
}
