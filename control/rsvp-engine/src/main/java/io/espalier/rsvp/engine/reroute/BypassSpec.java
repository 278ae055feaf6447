package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.config.Constraints;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a bypass is for.
 *
 * @param nextHop the neighbour whose link it goes round
 * @param avoidsNode whether it goes round the neighbour too
 * @param owner the tunnel whose bandwidth it has; null if it has none and any may use it
 */
record BypassSpec(
        IpAddress nextHop,
        boolean avoidsNode,
        IpAddress mergePoint,
        Constraints constraints,
        int hopLimit,
        @Nullable Session owner) {
    static BypassSpec of(
            IpAddress nextHop, boolean avoidsNode, IpAddress mergePoint, Wishes wishes, @Nullable Session owner) {
        return new BypassSpec(
                nextHop,
                avoidsNode,
                mergePoint,
                owner == null ? wishes.withoutBandwidth() : wishes.constraints(),
                wishes.hopLimit(),
                owner);
    }

    /** A name that is the same in every control process and every release. */
    String key() {
        String bookedFor = owner instanceof Session.P2mp tree
                ? tree.extendedTunnelId() + "/" + tree.p2mpId()
                : owner instanceof Session.LspTunnel tunnel ? tunnel.extendedTunnelId() + "/t" + tunnel.tunnelId() : "";
        return Stream.of(
                        "bypass",
                        nextHop,
                        avoidsNode ? "node" : "link",
                        mergePoint,
                        constraints.bandwidth(),
                        constraints.setupPriority(),
                        constraints.holdPriority(),
                        constraints.excludeAny(),
                        constraints.includeAny(),
                        constraints.includeAll(),
                        hopLimit,
                        bookedFor)
                .map(Object::toString)
                .collect(Collectors.joining("/"));
    }
}
