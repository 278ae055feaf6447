package io.espalier.rsvp.engine.message;

import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.Detour;
import io.espalier.rsvp.codec.object.FastReroute;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.LabelSet;
import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.LspRequiredAttributes;
import io.espalier.rsvp.codec.object.LspTunnelInterfaceId;
import io.espalier.rsvp.codec.object.NotifyRequest;
import io.espalier.rsvp.codec.object.PolicyData;
import io.espalier.rsvp.codec.object.Protection;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SenderTspec;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.object.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a Path message that apply to all its leaves.
 *
 * @param others what the core of the engine passes on unread, and extensions may act on
 */
public record PathAttributes(
        LabelRequest labelRequest,
        @Nullable SessionAttribute sessionAttribute,
        SenderTspec tspec,
        @Nullable Adspec adspec,
        List<RsvpObject> others) {
    private static final Set<Class<?>> OTHERS = Set.of(
            Protection.class,
            LabelSet.class,
            LspRequiredAttributes.class,
            LspAttributes.class,
            NotifyRequest.class,
            AdminStatus.class,
            PolicyData.class,
            LspTunnelInterfaceId.class,
            FastReroute.class,
            Detour.class);

    private static final int PROTECTION_FLAGS = SessionAttribute.LOCAL_PROTECTION_DESIRED
            | SessionAttribute.NODE_PROTECTION_DESIRED
            | SessionAttribute.BANDWIDTH_PROTECTION_DESIRED;

    static PathAttributes of(List<RsvpObject> objects) {
        return new PathAttributes(
                Parts.require(objects, LabelRequest.class),
                Parts.find(objects, SessionAttribute.class),
                Parts.require(objects, SenderTspec.class),
                Parts.find(objects, Adspec.class),
                Parts.passedOn(objects, OTHERS));
    }

    public <T extends RsvpObject> @Nullable T find(Class<T> kind) {
        return Parts.find(others, kind);
    }

    public PathAttributes with(@Nullable Adspec newAdspec, List<RsvpObject> newOthers) {
        return new PathAttributes(labelRequest, sessionAttribute, tspec, newAdspec, newOthers);
    }

    public boolean asksFor(int sessionFlag) {
        return sessionAttribute != null && sessionAttribute.has(sessionFlag);
    }

    /** RFC 4090 §6. */
    public boolean asksForProtection() {
        return asksFor(SessionAttribute.LOCAL_PROTECTION_DESIRED) || find(FastReroute.class) != null;
    }

    /** For the Path of a backup, which is not itself to be protected (RFC 4090 §6.3 and §6.4.3). */
    public PathAttributes unprotected() {
        return protectedAs(0, null);
    }

    /** The same, but asking for the protection that these flags of a SESSION_ATTRIBUTE and this object ask for. */
    public PathAttributes protectedAs(int sessionFlags, @Nullable FastReroute request) {
        SessionAttribute old = sessionAttribute;
        List<RsvpObject> objects = new ArrayList<>(others);
        objects.removeIf(FastReroute.class::isInstance);
        if (request != null) {
            objects.add(0, request);
        }
        return new PathAttributes(
                labelRequest,
                old == null
                        ? null
                        : new SessionAttribute(
                                old.affinities(),
                                old.setupPriority(),
                                old.holdingPriority(),
                                (old.flags() & ~PROTECTION_FLAGS) | (sessionFlags & PROTECTION_FLAGS),
                                old.name()),
                tspec,
                adspec,
                List.copyOf(objects));
    }

    public Style style() {
        return asksFor(SessionAttribute.SE_STYLE_DESIRED) ? Style.SHARED_EXPLICIT : Style.FIXED_FILTER;
    }

    /** Whether a bit is set in LSP_REQUIRED_ATTRIBUTES or in LSP_ATTRIBUTES. */
    public boolean hasFlag(int bit) {
        LspRequiredAttributes required = find(LspRequiredAttributes.class);
        LspAttributes desired = find(LspAttributes.class);
        return (required != null && required.flags().isSet(bit))
                || (desired != null && desired.flags().isSet(bit));
    }
}
