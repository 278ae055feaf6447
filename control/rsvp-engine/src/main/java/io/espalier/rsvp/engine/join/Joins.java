package io.espalier.rsvp.engine.join;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.LeafNodeId;
import io.espalier.rsvp.codec.object.MulticastNotify;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Join and Leave at one router, which may be the ingress of some trees and a leaf of others. */
public final class Joins {
    private final Node node;
    private final Trees trees;
    private final Post post;
    private final Requests requests;
    private final Roster.Ingress ingress;
    private final Map<String, Roster> rostersByName = new HashMap<>();
    private Map<TreeId, Roster> rosters = Map.of();
    private Map<TreeId, List<JoinNote>> inherited;
    private Consumer<JoinEvent> listener = event -> {};

    /** It reads the inherited notes at once, since joined leaves outlive even a forwarding table. */
    public Joins(Trees trees, Neighbors neighbors, Tunnels tunnels) {
        this.trees = trees;
        node = trees.node();
        post = new Post(node, neighbors);
        Consumer<JoinEvent> events = event -> listener.accept(event);
        requests = new Requests(node, post, events);
        ingress = new Roster.Ingress(node, tunnels, post, events);
        inherited = JoinNote.inherited(node.notes());
        node.watchEvents(this::follow);
    }

    /** Names the one listener, which must not call back. */
    public void listen(Consumer<JoinEvent> newListener) {
        listener = newListener;
    }

    /** Asks to be a leaf of the tree, until {@link #leave}. Without the drafts' option it does nothing. */
    public void join(TreeId tree) {
        if (node.options().drafts()) {
            requests.want(tree);
        }
    }

    /** Asks to be pruned, after a hold that grows if the wish keeps changing. */
    public void leave(TreeId tree) {
        requests.giveUp(tree);
    }

    /** The trees that this router asks for, then the leaves that have joined its own. */
    public List<JoinStatus> status() {
        return Stream.concat(requests.status(), rosters.values().stream().flatMap(Roster::status))
                .toList();
    }

    /** Takes in the configuration's tunnels, and returns them with the leaves that have joined. */
    public List<Tunnel> configure(List<Tunnel> tunnels) {
        if (!node.options().drafts()) {
            requests.giveUpAll();
        }
        Map<TreeId, Roster> old = new LinkedHashMap<>(rosters);
        rosters = new LinkedHashMap<>();
        rostersByName.clear();
        List<Tunnel> grown = new ArrayList<>();
        for (Tunnel tunnel : tunnels) {
            if (tunnel.pointToPoint()) {
                grown.add(tunnel);
                continue;
            }
            TreeId tree = new TreeId(node.routerAddress(tunnel.family().orElse(IpFamily.IPV4)), tunnel.id(), false);
            Roster known = old.remove(tree);
            Roster roster = known != null ? known : new Roster(ingress, tree, inherited.getOrDefault(tree, List.of()));
            rosters.put(tree, roster);
            rostersByName.put(tunnel.name(), roster);
            grown.add(roster.configure(tunnel));
        }
        old.values().forEach(Roster::close);
        inherited = Map.of();
        return grown;
    }

    /** Takes in a tunnel's new list of leaves, and returns it with those that have joined. */
    public List<Leaf> withMembers(String tunnel, List<Leaf> leaves) {
        Roster roster = rostersByName.get(tunnel);
        return roster == null ? leaves : roster.withMembers(leaves);
    }

    /** Acts on a Join, a Leave or a MulticastNotify. */
    public void receive(Link link, IpAddress source, RsvpMessage message) {
        if (!node.options().drafts()) {
            node.count(Counter.DROPPED_UNSUPPORTED);
        } else if (message.type() == MessageType.MULTICAST_NOTIFY) {
            notified(source, message);
        } else {
            asked(link, source, message);
        }
    }

    private void asked(Link link, IpAddress leaf, RsvpMessage message) {
        TreeId tree = Post.treeOf(message.objects());
        // Keys are chosen by the IP source, so no router may speak for another.
        if (!Parts.require(message.objects(), LeafNodeId.class).address().equals(leaf)
                || leaf.family() != tree.ingress().family()) {
            throw new InvalidMessageException("the leaf is not the message's source");
        }
        boolean joining = message.type() == MessageType.JOIN;
        TimeValues times = Parts.find(message.objects(), TimeValues.class);
        Duration refresh = times == null ? post.ownRefresh() : Post.refreshIn(times);
        Roster roster = rosters.get(tree);
        RsvpError error;
        if (roster == null) {
            error = RsvpError.NOT_THE_SENDER;
        } else if (joining) {
            error = roster.join(leaf, refresh, link);
        } else {
            error = roster.leave(leaf) ? null : RsvpError.LEAF_NOT_FOUND;
        }
        if (error != null) {
            if (joining) {
                node.count(Counter.JOINS_REFUSED);
            }
            MulticastNotify.Kind kind = joining ? MulticastNotify.Kind.JOIN_ERR : MulticastNotify.Kind.LEAVE_ERR;
            post.notify(kind, tree, new ErrorSpec(post.ownAddress(tree), 0, error), leaf, link);
        }
    }

    private void notified(IpAddress source, RsvpMessage message) {
        MulticastNotify notice = Parts.require(message.objects(), MulticastNotify.class);
        if (notice.kind() == MulticastNotify.Kind.MULTICAST_ERR) {
            subtreeFailed(message, notice.error());
            return;
        }
        TreeId tree = Post.treeOf(message.objects());
        // A router that was asked under another of its addresses says so from its router ID.
        if (source.equals(tree.ingress()) || notice.error().error().equals(RsvpError.NOT_THE_SENDER)) {
            requests.failed(tree, notice);
        } else {
            node.count(Counter.DROPPED_NO_STATE);
        }
    }

    /** §7.1. It names no leaf, so it is only news for the operator. */
    private void subtreeFailed(RsvpMessage message, ErrorSpec error) {
        Session session = Parts.require(message.objects(), Session.class);
        Sender sender = Parts.require(message.objects(), SenderTemplate.class).sender();
        int lspId = sender instanceof Sender.P2mp p2mp
                ? p2mp.lspId()
                : sender instanceof Sender.LspTunnel tunnel ? tunnel.lspId() : 0;
        Lsp lsp = trees.find(new LspId(session, sender.address(), lspId));
        if (lsp != null && node.isLocal(sender.address())) {
            lsp.report(LspEvent.Kind.NOTIFIED, null, error);
        } else {
            node.count(Counter.DROPPED_NO_STATE);
        }
    }

    private void follow(LspEvent event) {
        IpAddress leaf = event.leaf();
        if (leaf == null || event.tree().pointToPoint()) {
            return;
        }
        Roster roster = rosters.get(event.tree());
        if (roster != null) {
            roster.follow(event);
        } else if (leaf.equals(post.ownAddress(event.tree()))) {
            requests.follow(event);
        }
    }
}
