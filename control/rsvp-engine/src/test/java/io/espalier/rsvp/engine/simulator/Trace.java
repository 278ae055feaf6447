package io.espalier.rsvp.engine.simulator;

import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What becomes of one packet, followed through the forwarding tables as they are at this instant. */
public final class Trace {
    private static final int TTL = 255;
    private static final int MOST_COPIES = 1_000_000;

    private final Map<Router, Integer> deliveries = new LinkedHashMap<>();
    private final Map<Crossing, Integer> crossings = new LinkedHashMap<>();
    private final List<String> strays = new ArrayList<>();
    private TreeId tree;
    /** In such a tree, a leaf without P2MP sees only a point-to-point LSP. */
    private boolean associated;

    private int copies;

    /** One direction of one link. */
    public record Crossing(Port from, Port to) {}

    private Trace() {}

    /** A packet that enters a tunnel. */
    public static Trace of(Router ingress, String tunnel) {
        Trace trace = new Trace();
        ForwardingEntry entry = ingress.forwarding().entries().get(new ForwardingKey.Head(tunnel));
        if (entry != null) {
            trace.tree = entry.tree();
            trace.associated = ingress.tunnels().stream()
                    .anyMatch(each ->
                            each.name().equals(tunnel) && each.options().contains(Tunnel.Option.ASSOCIATED_P2P));
            trace.replicate(ingress, entry, List.of(), TTL);
        }
        return trace;
    }

    /** The routers that deliver it, each as often as it does. */
    public List<Router> receivers() {
        return deliveries.entrySet().stream()
                .flatMap(entry -> Collections.nCopies(entry.getValue(), entry.getKey()).stream())
                .toList();
    }

    public int deliveriesAt(Router router) {
        return deliveries.getOrDefault(router, 0);
    }

    /** How many copies cross each link. */
    public Map<Crossing, Integer> crossings() {
        return crossings;
    }

    /** The copies that met no entry, or were delivered as another tree's. */
    public List<String> strays() {
        return strays;
    }

    private void replicate(Router router, ForwardingEntry entry, List<Integer> beneath, int ttl) {
        if (entry.deliver() && entry.tree().pointToPoint() && !beneath.isEmpty()) {
            arrive(router, beneath, ttl);
        } else if (entry.deliver()
                && (entry.tree().equals(tree) || (associated && entry.tree().pointToPoint()))) {
            deliveries.merge(router, 1, Integer::sum);
        } else if (entry.deliver()) {
            strays.add(router + " delivers it as " + entry.tree());
        }
        send(router, entry.copies(), beneath, ttl);
    }

    private void send(Router router, List<Copy> branches, List<Integer> beneath, int ttl) {
        for (Copy copy : branches) {
            if (ttl == 0 || ++copies > MOST_COPIES) {
                throw new AssertionError("a packet of " + tree + " loops through " + router);
            }
            Port from = router.port(copy.interfaceName());
            Port to = from.wire().resolve(copy.nextHop()).orElseThrow();
            if (router.knowsDown(from, to)) {
                send(router, copy.backup(), beneath, ttl);
            } else if (to.hasCarrier()) {
                crossings.merge(new Crossing(from, to), 1, Integer::sum);
                arrive(
                        to.router(),
                        Stream.concat(copy.labels().stream(), beneath.stream()).toList(),
                        ttl - 1);
            }
        }
    }

    private void arrive(Router router, List<Integer> labels, int ttl) {
        ForwardingEntry entry =
                labels.isEmpty() ? null : router.forwarding().entries().get(new ForwardingKey.InLabel(labels.get(0)));
        if (entry == null) {
            strays.add(router + " has no entry for " + labels);
        } else {
            replicate(router, entry, labels.subList(1, labels.size()), ttl);
        }
    }
}
