package io.espalier.rsvp.engine.restart;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.FastReroute;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A label, and the LSP and previous hop that it was given for. It also has the protection that the LSP asks for, which
 * the Path of a backup does not tell.
 */
public record Binding(
        int label,
        LspId lsp,
        IpAddress hop,
        int sessionFlags,
        @Nullable FastReroute request) {
    static Binding of(Upstream upstream, int label) {
        PathAttributes attributes = upstream.paths().iterator().next().attributes();
        SessionAttribute session = attributes.sessionAttribute();
        return new Binding(
                label,
                upstream.lsp().id(),
                requireNonNull(upstream.adjacency()).neighbor().address(),
                session == null ? 0 : session.flags(),
                attributes.find(FastReroute.class));
    }

    static Binding of(List<RsvpObject> note) {
        return new Binding(
                Parts.require(note, Label.class).value(),
                PathSubject.of(note).lsp(),
                Parts.require(note, RsvpHop.class).address(),
                Parts.require(note, SessionAttribute.class).flags(),
                Parts.find(note, FastReroute.class));
    }

    public boolean isProtected() {
        return request != null || (sessionFlags & SessionAttribute.LOCAL_PROTECTION_DESIRED) != 0;
    }

    List<RsvpObject> toNote() {
        List<RsvpObject> note = new ArrayList<>(lsp.naming());
        note.addAll(List.of(new Label(label), new RsvpHop(hop, 0), new SessionAttribute(0, 0, sessionFlags, "")));
        Parts.addIfPresent(note, request);
        return note;
    }
}
