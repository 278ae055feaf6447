package io.espalier.rsvp.engine.join;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.MulticastNotify;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.JoinPolicy;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.rsvp.engine.time.Timer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ingress's side: the leaves that have joined one tunnel. A leaf that the operator lists is never pruned from here. */
final class Roster {
    /** What all rosters work with. */
    record Ingress(Node node, Tunnels tunnels, Post post, Consumer<JoinEvent> events) {}

    private final Ingress ingress;
    private final TreeId tree;
    private final Map<IpAddress, Member> members = new LinkedHashMap<>();
    private String name = "";
    private JoinPolicy policy = JoinPolicy.NONE;
    private Set<IpAddress> listed = Set.of();

    /** @param former the members from before a restart, who stay as long as if they had just asked */
    Roster(Ingress ingress, TreeId tree, List<JoinNote> former) {
        this.ingress = ingress;
        this.tree = tree;
        former.forEach(note -> members.computeIfAbsent(note.leaf(), Member::new).heard(note.refresh()));
    }

    /** Takes on the tunnel's new settings, and returns it with the members that may stay among its leaves. */
    Tunnel configure(Tunnel tunnel) {
        name = tunnel.name();
        policy = ingress.node().options().drafts() ? tunnel.joins() : JoinPolicy.NONE;
        int kept = 0;
        for (Member member : List.copyOf(members.values())) {
            RsvpError objection = objection(member.leaf, kept);
            if (objection == null) {
                kept++;
            } else {
                member.expel(objection);
            }
        }
        return policy.accepted().isEmpty() ? tunnel : tunnel.withLeaves(withMembers(tunnel.leaves()));
    }

    /** Takes these as the operator's leaves, and returns them with the members. */
    List<Leaf> withMembers(List<Leaf> leaves) {
        listed = leaves.stream().map(Leaf::to).collect(Collectors.toSet());
        Stream<IpAddress> joined = members.keySet().stream().filter(leaf -> !listed.contains(leaf));
        return Stream.concat(leaves.stream(), joined.map(Roster::hopByHop)).toList();
    }

    /** The tunnel is gone. */
    void close() {
        List.copyOf(members.values()).forEach(member -> member.expel(RsvpError.NOT_THE_SENDER));
    }

    /** Admits a leaf or lets it stay longer. Returns why not, if it cannot be a member. */
    @Nullable
    RsvpError join(IpAddress leaf, Duration refresh, @Nullable Link arrival) {
        Member known = members.get(leaf);
        RsvpError objection = known == null ? objection(leaf, members.size()) : null;
        if (objection != null) {
            return objection;
        }
        Member member = known == null ? new Member(leaf) : known;
        member.arrival = arrival;
        member.heard(refresh);
        if (known == null) {
            members.put(leaf, member);
            member.report(JoinEvent.Kind.LEAF_JOINED);
            if (!listed.contains(leaf)) {
                ingress.tunnels().graft(name, hopByHop(leaf));
            }
        } else {
            member.tellFailure();
        }
        return null;
    }

    /** Returns whether the leaf was a member. */
    boolean leave(IpAddress leaf) {
        Member member = members.get(leaf);
        if (member != null) {
            member.prune(JoinEvent.Kind.LEAF_LEFT);
        }
        return member != null;
    }

    /** §6.2: what fails a joined leaf is passed on to it. */
    void follow(LspEvent event) {
        Member member = members.get(event.leaf());
        if (member != null && (event.kind() == LspEvent.Kind.LEAF_UP || event.kind() == LspEvent.Kind.LEAF_DOWN)) {
            member.failure = event.failure();
            member.tellFailure();
        }
    }

    Stream<JoinStatus> status() {
        return members.values().stream()
                .map(member -> new JoinStatus(
                        tree,
                        member.leaf,
                        JoinStatus.State.ADMITTED,
                        member.failure,
                        Duration.ofNanos(
                                Math.max(0, member.dueNs() - ingress.node().nowNs()))));
    }

    private @Nullable RsvpError objection(IpAddress leaf, int others) {
        if (!policy.accepts(leaf) || ingress.node().isLocal(leaf)) {
            return RsvpError.JOIN_NOT_ALLOWED;
        }
        return others >= policy.limit() ? RsvpError.JOIN_LIMIT : null;
    }

    /** With a TE database the ingress computes its route, as for any loose hop. */
    private static Leaf hopByHop(IpAddress leaf) {
        return new Leaf(leaf, List.of());
    }

    private final class Member extends Timer {
        final IpAddress leaf;

        @Nullable
        Link arrival;

        @Nullable
        Failure failure;

        private @Nullable JoinNote noted;

        Member(IpAddress leaf) {
            this.leaf = leaf;
        }

        void heard(Duration refresh) {
            ingress.node().timers().set(this, HeardState.lifetimeNs(refresh.toNanos()));
            if (noted == null || !noted.refresh().equals(refresh)) {
                noted = new JoinNote(tree, leaf, refresh);
                noted.write(ingress.node().notes());
            }
        }

        @Override
        protected void expire() {
            ingress.node().count(Counter.JOIN_TIMEOUTS);
            prune(JoinEvent.Kind.LEAF_VANISHED);
        }

        void prune(JoinEvent.Kind why) {
            remove(why);
            if (!listed.contains(leaf)) {
                ingress.tunnels().prune(name, leaf);
            }
        }

        /** The configuration that is being taken in does the pruning, and the leaf learns why when it asks again. */
        void expel(RsvpError why) {
            failure = new Failure(why.code(), why.value(), why.meaning(), tree.ingress());
            remove(JoinEvent.Kind.LEAF_EXPELLED);
        }

        void tellFailure() {
            if (failure != null) {
                ErrorSpec error = new ErrorSpec(failure.reporter(), 0, new RsvpError(failure.code(), failure.value()));
                ingress.post().notify(MulticastNotify.Kind.JOIN_ERR, tree, error, leaf, arrival);
            }
        }

        void report(JoinEvent.Kind kind) {
            ingress.events()
                    .accept(new JoinEvent(kind, tree, leaf, kind == JoinEvent.Kind.LEAF_EXPELLED ? failure : null));
        }

        private void remove(JoinEvent.Kind why) {
            members.remove(leaf);
            if (noted != null) {
                noted.erase(ingress.node().notes());
            }
            ingress.node().timers().cancel(this);
            report(why);
        }
    }
}
