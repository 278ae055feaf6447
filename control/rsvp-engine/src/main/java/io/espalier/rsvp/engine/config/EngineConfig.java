package io.espalier.rsvp.engine.config;

import io.espalier.address.IpAddress;
import java.util.List;
import java.util.Set;

/**
 * Everything that the operator tells the engine.
 *
 * @param otherAddresses the router's addresses on the loopback and on interfaces without RSVP. The first one of the other IP version stands for the router ID in that version.
 * @param interfaces the interfaces with RSVP turned on
 * @param tunnels the tunnels that start here, each with a name and an ID of its own
 * @param segments the point-to-point LSPs that carry trees from here
 * @param bypasses used in preference to computed ones
 * @param reservedLabels labels that the engine must not allocate
 */
public record EngineConfig(
        IpAddress routerId,
        List<IpAddress> otherAddresses,
        RsvpOptions options,
        List<RsvpInterface> interfaces,
        List<Tunnel> tunnels,
        List<Segment> segments,
        List<Bypass> bypasses,
        Set<Integer> reservedLabels) {
    public EngineConfig {
        otherAddresses = List.copyOf(otherAddresses);
        interfaces = List.copyOf(interfaces);
        tunnels = List.copyOf(tunnels);
        segments = List.copyOf(segments);
        bypasses = List.copyOf(bypasses);
        reservedLabels = Set.copyOf(reservedLabels);
        Require.distinct(interfaces, RsvpInterface::name, "interface");
        Require.distinct(tunnels, Tunnel::name, "tunnel");
        Require.distinct(tunnels, tunnel -> (tunnel.pointToPoint() ? "tunnel ID " : "P2MP ID ") + tunnel.id(), "the");
        Require.distinct(segments, Segment::name, "segment");
    }

    /** Starts from the defaults. */
    public static Builder builder(IpAddress routerId) {
        return new Builder(routerId);
    }

    /** Sets the components that differ from their defaults. */
    public static final class Builder {
        private final IpAddress routerId;
        private List<IpAddress> otherAddresses = List.of();
        private RsvpOptions options = RsvpOptions.builder().build();
        private List<RsvpInterface> interfaces = List.of();
        private List<Tunnel> tunnels = List.of();
        private List<Segment> segments = List.of();
        private List<Bypass> bypasses = List.of();
        private Set<Integer> reservedLabels = Set.of();

        private Builder(IpAddress routerId) {
            this.routerId = routerId;
        }

        public Builder otherAddresses(List<IpAddress> value) {
            otherAddresses = value;
            return this;
        }

        public Builder options(RsvpOptions value) {
            options = value;
            return this;
        }

        public Builder interfaces(List<RsvpInterface> value) {
            interfaces = value;
            return this;
        }

        public Builder tunnels(List<Tunnel> value) {
            tunnels = value;
            return this;
        }

        public Builder segments(List<Segment> value) {
            segments = value;
            return this;
        }

        public Builder bypasses(List<Bypass> value) {
            bypasses = value;
            return this;
        }

        public Builder reservedLabels(Set<Integer> value) {
            reservedLabels = value;
            return this;
        }

        public EngineConfig build() {
            return new EngineConfig(
                    routerId, otherAddresses, options, interfaces, tunnels, segments, bypasses, reservedLabels);
        }
    }
}
