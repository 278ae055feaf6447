package io.espalier.rsvp.engine.message;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.SenderTspec;
import io.espalier.rsvp.codec.object.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The Path state that a PathErr, a PathTear or an upstream Notify is about: a session, a sender descriptor and a list of
 * leaves, whose routes are not compressed.
 */
public record PathSubject(
        LspId lsp,
        SubGroup group,
        @Nullable SenderTspec tspec,
        @Nullable Adspec adspec,
        List<S2l> leaves) {
    public static PathSubject of(List<RsvpObject> objects) {
        Sender sender = Parts.require(objects, SenderTemplate.class).sender();
        LspId lsp = LspId.of(Parts.require(objects, Session.class), sender);
        return new PathSubject(
                lsp,
                SubGroup.of(sender),
                Parts.find(objects, SenderTspec.class),
                Parts.find(objects, Adspec.class),
                S2l.listedIn(objects, lsp));
    }

    /** Whether a leaf is meant. A subject that lists none means them all. */
    public Predicate<IpAddress> covers() {
        Set<IpAddress> listed = leaves.stream().map(S2l::destination).collect(Collectors.toSet());
        return leaf -> listed.isEmpty() || listed.contains(leaf);
    }

    /**
     * Messages that begin with {@code head} and go on with this subject. There are several if the leaves do not fit in
     * one.
     *
     * @param inEach further leaves to list in every message
     */
    public List<RsvpMessage> after(MessageType type, List<RsvpObject> head, List<IpAddress> inEach, int room) {
        List<RsvpObject> common = new ArrayList<>(head);
        common.add(new SenderTemplate(lsp.senderOf(group)));
        Parts.addIfPresent(common, tspec);
        Parts.addIfPresent(common, adspec);
        if (lsp.isPointToPoint()) {
            return List.of(RsvpMessage.of(type, common));
        }
        List<RsvpObject> trailer =
                inEach.stream().<RsvpObject>map(S2lSubLsp::new).toList();
        return Splitting.split(
                type, common, leaves.stream().map(PathSubject::descriptor).toList(), trailer, room);
    }

    private static List<RsvpObject> descriptor(S2l leaf) {
        S2lSubLsp name = new S2lSubLsp(leaf.destination());
        return leaf.hops().isEmpty() ? List.of(name) : List.of(name, new SecondaryExplicitRoute(leaf.hops()));
    }
}
