package io.espalier.rsvp.engine.remerge;

import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.time.Timers;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Feed;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Upstream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Where several upstreams want the same outlet, chooses the one whose packets are sent on. This holds under either
 * policy, since a reroute also has two upstreams for a time.
 */
public final class FeederChoice implements Extension {
    /** How long a Resv is given to reach the ingress, before traffic from a new upstream is relied on. */
    private static final long PROVING_NS = Duration.ofSeconds(1).toNanos();

    private final Timers timers;
    private final Map<Upstream, Long> contendingSinceNs = new HashMap<>();

    public FeederChoice(Timers timers) {
        this.timers = timers;
    }

    @Override
    public Map<Upstream, Upstream> standIns(Lsp lsp) {
        Map<Upstream, Upstream> standIns = new HashMap<>();
        List<Upstream> left = new ArrayList<>(lsp.upstreams());
        while (!left.isEmpty()) {
            List<Upstream> rivals = new ArrayList<>(List.of(left.remove(0)));
            for (int index = 0; index < rivals.size(); index++) {
                Upstream rival = rivals.get(index);
                left.stream().filter(other -> shareAnOutlet(rival, other)).forEach(rivals::add);
                left.removeAll(rivals);
            }
            if (rivals.size() == 1) {
                contendingSinceNs.remove(rivals.get(0));
            } else {
                Upstream feeder = choose(rivals);
                rivals.stream().filter(rival -> !rival.equals(feeder)).forEach(rival -> standIns.put(rival, feeder));
            }
        }
        return standIns;
    }

    @Override
    public void upstreamRemoved(Upstream upstream) {
        contendingSinceNs.remove(upstream);
    }

    /**
     * The one that feeds now stays, unless all its leaves have been rerouted or another is nearer to the ingress. If
     * routers did not prefer the nearer, two re-merges could each wait for the other's packets.
     */
    private Upstream choose(List<Upstream> rivals) {
        return Collections.min(
                rivals,
                Comparator.comparing(Upstream::isCutOff)
                        .thenComparing(FeederChoice::isSuperseded)
                        .thenComparing(rival -> !isProven(rival))
                        .thenComparingInt(FeederChoice::distance)
                        .thenComparing(rival -> !isFeeding(rival)));
    }

    private boolean isProven(Upstream upstream) {
        Long sinceNs = contendingSinceNs.get(upstream);
        if (sinceNs == null) {
            sinceNs = timers.nowNs();
            contendingSinceNs.put(upstream, sinceNs);
            timers.set(Timer.of(upstream.lsp()::touch), PROVING_NS);
        }
        return isFeeding(upstream) || timers.nowNs() - sinceNs >= PROVING_NS;
    }

    private static boolean isFeeding(Upstream upstream) {
        Inlet inlet = upstream.inlet();
        ForwardingEntry entry =
                inlet == null || inlet.slot() == null ? null : inlet.slot().requested();
        return entry != null && (entry.deliver() || !entry.copies().isEmpty());
    }

    private static boolean isSuperseded(Upstream upstream) {
        return reserved(upstream)
                .noneMatch(subLsp -> upstream.lsp().instances(subLsp.destination()).stream()
                        .filter(SubLsp::isReserved)
                        .findFirst()
                        .orElseThrow()
                        .path()
                        .upstream()
                        .equals(upstream));
    }

    private static int distance(Upstream upstream) {
        return reserved(upstream)
                .map(subLsp -> subLsp.path().recorded())
                .mapToInt(recorded -> recorded == null
                        ? Integer.MAX_VALUE
                        : RecordedRoutes.stops(recorded).size())
                .min()
                .orElse(Integer.MAX_VALUE);
    }

    private static Stream<SubLsp> reserved(Upstream upstream) {
        return upstream.feeds().stream()
                .flatMap(feed -> feed.members().stream())
                .filter(SubLsp::isReserved);
    }

    private static boolean shareAnOutlet(Upstream one, Upstream other) {
        for (Feed feed : one.feeds()) {
            Feed rival = other.feed(feed.outlet());
            if (feed.isReserved() && rival != null && rival.isReserved()) {
                return true;
            }
        }
        return false;
    }
}
