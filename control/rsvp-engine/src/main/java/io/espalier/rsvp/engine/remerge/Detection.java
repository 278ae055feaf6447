package io.espalier.rsvp.engine.remerge;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.LspRequiredAttributes;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Feed;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.Outlet;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.Refusal;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Upstream;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells rerouting, cross-over and re-merge apart (RFC 4875 §18.1), and applies the policy to a re-merge. */
public final class Detection implements Extension {
    /** How long the leaves of a rerouted tree are given to follow the first of them. */
    private static final long REROUTE_NS = Duration.ofSeconds(2).toNanos();

    /** RFC 4875 §18.1.1 recommends at least three. */
    private static final int WITNESSES = 3;

    private final Node node;
    private final Set<Upstream> rerouting = new HashSet<>();
    private final Set<Lsp> toRecheck = new HashSet<>();

    public Detection(Node node) {
        this.node = node;
    }

    @Override
    public void placed(PathState path, List<SubLsp> subLsps) {
        Upstream upstream = path.upstream();
        if (path.lsp().upstreams().size() == 1) {
            return;
        }
        if (path.subLsps().stream().anyMatch(Detection::comesAnotherWayToo)) {
            rerouting.add(upstream);
        }
        for (SubLsp subLsp : rerouting.contains(upstream) ? List.<SubLsp>of() : subLsps) {
            Branch branch = subLsp.branch();
            Feed rival = branch == null ? null : rival(path.lsp().upstreams(), upstream, branch);
            if (rival != null) {
                reMerges(subLsp, rival);
            }
        }
    }

    /** What began as a reroute is a re-merge if some leaves stay behind. */
    @Override
    public void derived(PathState path) {
        Lsp lsp = path.lsp();
        if (lsp.upstreams().size() > 1 && toRecheck.add(lsp)) {
            node.timers().set(Timer.of(() -> recheck(lsp)), REROUTE_NS);
        }
    }

    @Override
    public void upstreamRemoved(Upstream upstream) {
        rerouting.remove(upstream);
    }

    private void recheck(Lsp lsp) {
        toRecheck.remove(lsp);
        List<Upstream> upstreams = List.copyOf(lsp.upstreams());
        for (int index = 0; index < upstreams.size(); index++) {
            Upstream upstream = upstreams.get(index);
            if (upstream.paths().stream()
                    .flatMap(path -> path.subLsps().stream())
                    .anyMatch(Detection::comesAnotherWayToo)) {
                continue;
            }
            if (!rerouting.remove(upstream) && node.options().reMerge() == RsvpOptions.ReMerge.PERSIST) {
                continue;
            }
            for (Feed feed : List.copyOf(upstream.feeds())) {
                Feed rival = rival(upstreams.subList(0, index), upstream, feed.outlet());
                if (rival != null) {
                    List.copyOf(feed.members()).forEach(subLsp -> reMerges(subLsp, rival));
                }
            }
        }
    }

    private void reMerges(SubLsp subLsp, Feed rival) {
        node.count(Counter.RE_MERGES);
        if (node.options().reMerge() == RsvpOptions.ReMerge.SIGNAL) {
            List<IpAddress> witnesses = rival.members().stream()
                    .limit(WITNESSES)
                    .map(SubLsp::destination)
                    .toList();
            subLsp.refuse(new Refusal(subLsp.path().lsp().error(RsvpError.RE_MERGE_DETECTED), witnesses));
        } else if (!agree(
                subLsp.path().attributes(),
                rival.members().iterator().next().path().attributes())) {
            subLsp.refuse(RsvpError.RE_MERGE_PARAMETER_MISMATCH);
        }
    }

    private static @Nullable Feed rival(List<Upstream> among, Upstream own, Outlet outlet) {
        for (Upstream other : among) {
            Feed feed = other.equals(own) || other.isCutOff() ? null : other.feed(outlet);
            if (feed != null) {
                return feed;
            }
        }
        return null;
    }

    private static boolean comesAnotherWayToo(SubLsp subLsp) {
        return subLsp.path().lsp().instances(subLsp.destination()).stream()
                .anyMatch(other -> !other.path().upstream().equals(subLsp.path().upstream()));
    }

    /** The ADSPEC and the objects that routers change on the way may differ. */
    private static boolean agree(PathAttributes one, PathAttributes other) {
        return one.labelRequest().equals(other.labelRequest())
                && one.tspec().equals(other.tspec())
                && Objects.equals(one.sessionAttribute(), other.sessionAttribute())
                && Objects.equals(one.find(LspRequiredAttributes.class), other.find(LspRequiredAttributes.class));
    }
}
