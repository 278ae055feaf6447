package io.espalier.rsvp.engine.ingress;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.FastReroute;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.LspRequiredAttributes;
import io.espalier.rsvp.codec.object.NotifyRequest;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SenderTspec;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.object.SessionName;
import io.espalier.rsvp.codec.object.TokenBucket;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.status.Signalling;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All of a tunnel but its leaves.
 *
 * @param extras further objects for its Path messages
 */
public record Blueprint(
        String name,
        Session session,
        IpAddress sender,
        Constraints constraints,
        Set<Tunnel.Option> options,
        List<RsvpObject> extras) {
    /** The options that are signalled, and cannot change within one LSP. */
    private static final Set<Tunnel.Option> OF_AN_LSP = EnumSet.of(
            Tunnel.Option.INTEGRITY,
            Tunnel.Option.LINK_PROTECTION,
            Tunnel.Option.NODE_PROTECTION,
            Tunnel.Option.ONE_TO_ONE,
            Tunnel.Option.BANDWIDTH_PROTECTION,
            Tunnel.Option.NOTIFY,
            Tunnel.Option.GENERALIZED_LABELS,
            Tunnel.Option.TREE_ERO,
            Tunnel.Option.ASSOCIATED_P2P,
            Tunnel.Option.BRANCH_REOPTIMIZATION);

    private static final int ANY_NUMBER_OF_HOPS = 255;
    private static final int LARGEST_PACKET = 65_535;
    private static final int LONGEST_NAME_BYTES = 255;

    /** RFC 4875 §19.1.1: the sender's address makes the session unique in the network. */
    static Blueprint of(Tunnel tunnel, IpAddress sender) {
        int tunnelId = (int) tunnel.id() & 0xFFFF;
        Session session = tunnel.pointToPoint()
                ? new Session.LspTunnel(tunnel.leaves().get(0).to(), tunnelId, sender)
                : new Session.P2mp((int) tunnel.id(), tunnelId, sender);
        return new Blueprint(tunnel.name(), session, sender, tunnel.constraints(), tunnel.options(), List.of());
    }

    boolean has(Tunnel.Option option) {
        return options.contains(option);
    }

    boolean isProtected() {
        return has(Tunnel.Option.LINK_PROTECTION) || has(Tunnel.Option.NODE_PROTECTION);
    }

    Blueprint withConstraints(Constraints other) {
        return new Blueprint(name, session, sender, other, options, extras);
    }

    /** RFC 4875 §6.4: LSPs of one tunnel that exist together must have one style. */
    boolean isSameTunnelAs(Blueprint other) {
        return session.equals(other.session)
                && has(Tunnel.Option.FIXED_FILTER) == other.has(Tunnel.Option.FIXED_FILTER);
    }

    Signalling signalling() {
        if (has(Tunnel.Option.TREE_ERO)) {
            return Signalling.TREE_ERO;
        }
        return has(Tunnel.Option.ASSOCIATED_P2P) ? Signalling.ASSOCIATED_P2P : Signalling.STANDARD;
    }

    boolean needsNewLspAfter(Blueprint old) {
        return !constraints.equals(old.constraints)
                || OF_AN_LSP.stream().anyMatch(option -> has(option) != old.has(option));
    }

    /** @param adminStatus the bits of ADMIN_STATUS; null leaves the object out */
    PathAttributes attributes(@Nullable AdminStatus adminStatus) {
        List<RsvpObject> others = new ArrayList<>();
        if (has(Tunnel.Option.INTEGRITY)) {
            others.add(new LspRequiredAttributes(AttributeFlags.of(AttributeFlags.LSP_INTEGRITY_REQUIRED)));
        }
        if (has(Tunnel.Option.BRANCH_REOPTIMIZATION)) {
            others.add(new LspAttributes(AttributeFlags.of(AttributeFlags.BRANCH_REOPTIMIZATION)));
        }
        others.addAll(extras);
        if (isProtected() && has(Tunnel.Option.ONE_TO_ONE)) {
            float rate = has(Tunnel.Option.BANDWIDTH_PROTECTION) ? (float) constraints.bandwidth() / Byte.SIZE : 0;
            others.add(
                    0,
                    new FastReroute(
                            false,
                            constraints.setupPriority(),
                            constraints.holdPriority(),
                            ANY_NUMBER_OF_HOPS,
                            FastReroute.ONE_TO_ONE_DESIRED,
                            rate,
                            affinities()));
        }
        if (has(Tunnel.Option.NOTIFY)) {
            others.add(new NotifyRequest(sender));
        }
        if (adminStatus != null) {
            others.add(adminStatus);
        }
        return new PathAttributes(
                labelRequest(),
                sessionAttribute(),
                new SenderTspec(TokenBucket.ofBitsPerSecond(constraints.bandwidth(), LARGEST_PACKET)),
                Adspec.initial(LARGEST_PACKET),
                List.copyOf(others));
    }

    /** The leaf's route for the wire. Some routers ignore a Path whose explicit route does not end at the leaf. */
    public static List<ExplicitHop> routeTo(Leaf leaf) {
        List<ExplicitHop> route = new ArrayList<>();
        for (Hop hop : leaf.path()) {
            route.add(
                    hop instanceof Hop.Unnumbered link
                            ? new ExplicitHop.Unnumbered(
                                    new UnnumberedInterface(link.routerId(), link.interfaceId()), false)
                            : new ExplicitHop.Prefix(
                                    IpPrefix.host(((Hop.Address) hop).address()), ((Hop.Address) hop).loose()));
        }
        if (route.isEmpty()
                || !(route.get(route.size() - 1) instanceof ExplicitHop.Prefix last
                        && last.address().equals(leaf.to()))) {
            route.add(ExplicitHop.loose(leaf.to()));
        }
        return List.copyOf(route);
    }

    /** The reverse of {@link #routeTo}; null if a hop names anything but one router. */
    public static @Nullable Leaf leafAlong(List<ExplicitHop> route) {
        List<Hop> hops = new ArrayList<>();
        IpAddress last = null;
        for (ExplicitHop hop : route) {
            if (hop instanceof ExplicitHop.Prefix named && named.prefix().isHost()) {
                last = named.address();
                hops.add(new Hop.Address(last, named.loose()));
            } else if (hop instanceof ExplicitHop.Unnumbered named) {
                last = named.link().routerId();
                hops.add(new Hop.Unnumbered(last, named.link().interfaceId()));
            } else {
                return null;
            }
        }
        return last == null ? null : new Leaf(last, hops);
    }

    private LabelRequest labelRequest() {
        int payload = sender.isIpv4() ? LabelRequest.ETHERTYPE_IPV4 : LabelRequest.ETHERTYPE_IPV6;
        return has(Tunnel.Option.GENERALIZED_LABELS)
                ? new LabelRequest.Generalized(
                        LabelRequest.Generalized.PACKET_ENCODING, LabelRequest.Generalized.PSC_1, payload)
                : new LabelRequest.Mpls(payload);
    }

    private SessionAttribute.Affinities affinities() {
        return new SessionAttribute.Affinities(
                constraints.excludeAny(), constraints.includeAny(), constraints.includeAll());
    }

    /** RFC 4090 §5. */
    private int protectionFlags() {
        return !isProtected()
                ? 0
                : SessionAttribute.LOCAL_PROTECTION_DESIRED
                        | (has(Tunnel.Option.NODE_PROTECTION) ? SessionAttribute.NODE_PROTECTION_DESIRED : 0)
                        | (has(Tunnel.Option.BANDWIDTH_PROTECTION) ? SessionAttribute.BANDWIDTH_PROTECTION_DESIRED : 0);
    }

    private SessionAttribute sessionAttribute() {
        ByteBuffer bytes = ByteBuffer.allocate(LONGEST_NAME_BYTES);
        StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(name), bytes, true);
        return new SessionAttribute(
                Optional.of(affinities()).filter(masks -> !masks.equals(new SessionAttribute.Affinities(0, 0, 0))),
                constraints.setupPriority(),
                constraints.holdPriority(),
                SessionAttribute.LABEL_RECORDING_DESIRED
                        | protectionFlags()
                        | (has(Tunnel.Option.FIXED_FILTER) ? 0 : SessionAttribute.SE_STYLE_DESIRED),
                SessionName.of(StandardCharsets.UTF_8.decode(bytes.flip()).toString()));
    }
}
