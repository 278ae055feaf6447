package io.espalier.rsvp.engine.message;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.status.Signalling;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.List;

/** The identity of an LSP (RFC 4875 §4.2). A point-to-point LSP is a tree with one leaf and no sub-groups. */
public record LspId(Session session, IpAddress sender, int number, Signalling signalling) {
    public LspId(Session session, IpAddress sender, int number) {
        this(session, sender, number, Signalling.STANDARD);
    }

    /** What an LSP has in common with its backups, which go under other senders (RFC 4090 §6.1). */
    public record Kin(Session session, int number) {}

    static LspId of(Session session, Sender sender) {
        if (session instanceof Session.P2mp && sender instanceof Sender.P2mp p2mp) {
            return new LspId(session, sender.address(), p2mp.lspId());
        }
        if (session instanceof Session.LspTunnel tunnel && sender instanceof Sender.LspTunnel p2p) {
            LspId id = new LspId(session, sender.address(), p2p.lspId());
            id.requireFamily(tunnel.endPoint());
            return id;
        }
        throw new InvalidMessageException("the sender is not of the session's kind");
    }

    public Kin kin() {
        return new Kin(session, number);
    }

    public LspId withSender(IpAddress address) {
        return new LspId(session, address, number, signalling);
    }

    /** The tunnel's ingress, if the session names it, as it usually does; otherwise the sender. */
    public IpAddress ingress() {
        IpAddress named = session instanceof Session.P2mp p2mp
                ? p2mp.extendedTunnelId()
                : ((Session.LspTunnel) session).extendedTunnelId();
        return named.isUnspecified() ? sender : named;
    }

    public IpFamily family() {
        return sender.family();
    }

    public boolean isStandard() {
        return signalling == Signalling.STANDARD;
    }

    public boolean isPointToPoint() {
        return session instanceof Session.LspTunnel;
    }

    public TreeId tree() {
        return session instanceof Session.P2mp p2mp
                ? new TreeId(sender, Integer.toUnsignedLong(p2mp.p2mpId()), false)
                : new TreeId(sender, ((Session.LspTunnel) session).tunnelId(), true);
    }

    Sender senderOf(SubGroup group) {
        return isPointToPoint()
                ? new Sender.LspTunnel(sender, number)
                : new Sender.P2mp(sender, number, group.originator(), group.id());
    }

    /** A SESSION and a SENDER_TEMPLATE that name the LSP, and no sub-group of it. */
    public List<RsvpObject> naming() {
        return List.of(session, new SenderTemplate(senderOf(new SubGroup(sender, 0))));
    }

    /** The one leaf of a point-to-point LSP. */
    public IpAddress endPoint() {
        return ((Session.LspTunnel) session).endPoint();
    }

    public IpAddress requireFamily(IpAddress address) {
        if (address.family() != family()) {
            throw new InvalidMessageException(address + " is not of the sender's IP version");
        }
        return address;
    }
}
