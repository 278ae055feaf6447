package io.espalier.web;

import static io.espalier.web.Samples.with;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Query;
import io.espalier.text.Failure;
import io.prometheus.metrics.model.snapshots.Labels;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** The API's views as Prometheus metrics. */
final class Metrics {
    /** Trees have series of their own up to this number, so that a large router does not swamp the database. */
    private static final int MOST_TREES = 1000;

    private static final String DROPPED = "dropped-";
    private static final String READY = "Whether both processes are ready.";

    /** The figures of {@code show counters} that can also fall. */
    private static final Set<String> LEVELS =
            Set.of("entries", "next-hops", "matches", "table-bytes", "buffers", "buffers-free");

    private final Samples samples = new Samples();

    private Metrics() {}

    static byte[] of(List<Watched> routers) throws IOException {
        Metrics metrics = new Metrics();
        for (Watched router : routers) {
            try {
                metrics.add(router);
            } catch (Failure e) {
                if (router.name() == null) {
                    throw e;
                }
                metrics.samples.level("ready", READY, with(Labels.EMPTY, "router", router.name()), 0);
            }
        }
        return metrics.samples.text();
    }

    private void add(Watched router) {
        JsonNode status = router.get("/status");
        Labels self = with(
                Labels.EMPTY,
                "router",
                router.name() != null ? router.name() : status.path("router-id").asText());
        samples.level("ready", READY, self, status.path("ready").asInt());
        samples.level(
                "commit",
                "The number of the running configuration.",
                self,
                status.path("commit").asDouble());
        samples.level(
                "problems",
                "The problems that 'status' lists.",
                self,
                status.path("problems").size());
        router.get("/counters").forEachEntry((part, counters) -> addCounters(self, part, counters));
        router.get("/interfaces").forEach(port -> addInterface(self, port));
        samples.level(
                "neighbors", "RSVP neighbours.", self, router.get("/neighbors").size());
        router.lsps(MOST_TREES).forEach(lsp -> addLsp(self, lsp));
        router.get(new Query("/forwarding").with("limit", MOST_TREES)).forEach(entry -> addEntry(self, entry));
    }

    private void addCounters(Labels self, String part, JsonNode counters) {
        counters.forEachEntry((name, value) -> {
            String help = part + "." + name + " of 'show counters'.";
            if (name.startsWith(DROPPED)) {
                Labels why = with(self, "part", part, "reason", name.substring(DROPPED.length()));
                samples.count("dropped", "Packets and messages dropped.", why, value.asDouble());
            } else if (LEVELS.contains(name)) {
                samples.level(part + "-" + name, help, self, value.asDouble());
            } else {
                samples.count(part + "-" + name, help, self, value.asDouble());
            }
        });
    }

    private void addInterface(Labels self, JsonNode port) {
        Labels labels = with(self, "interface", port.path("name").asText());
        samples.level(
                "interface-up",
                "Whether it has carrier.",
                labels,
                port.path("up").asInt());
        port.forEachEntry((name, value) -> {
            if (name.startsWith("rx-") || name.startsWith("tx-")) {
                samples.count("interface-" + name, name + " of 'show interfaces'.", labels, value.asDouble());
            }
        });
        for (String kind : List.of("reserved", "reservable")) {
            if (port.hasNonNull(kind + "-bandwidth")) {
                double bytes = port.path(kind + "-bandwidth").asDouble() / Byte.SIZE;
                samples.level(
                        "interface-" + kind + "-bytes-per-second", "RSVP's " + kind + " bandwidth.", labels, bytes);
            }
        }
    }

    private void addLsp(Labels self, JsonNode lsp) {
        Labels labels = with(tree(self, lsp), "name", lsp.path("name").asText());
        for (String state : List.of("up", "pending", "down")) {
            double leaves = (double) lsp.path("leaves")
                    .valueStream()
                    .filter(leaf -> leaf.path("state").asText().equals(state))
                    .count();
            samples.level(
                    "lsp-leaves", "A tree's leaves at or behind this router.", with(labels, "state", state), leaves);
        }
    }

    private void addEntry(Labels self, JsonNode entry) {
        Labels labels = with(
                tree(self, entry),
                "name",
                entry.path("name").asText(""),
                "in_label",
                entry.path("in-label").asText(""));
        for (String unit : List.of("packets", "bytes")) {
            samples.count(
                    "tree-" + unit,
                    "What a tree has taken in.",
                    labels,
                    entry.path(unit).asDouble());
        }
        for (JsonNode branch : entry.path("branches")) {
            Labels way = with(
                    labels,
                    "interface",
                    branch.path("interface").asText(""),
                    "next_hop",
                    branch.path("next-hop").asText(""));
            for (String unit : List.of("packets", "bytes", "drops")) {
                samples.count(
                        "branch-" + unit,
                        "The " + unit + " of one branch.",
                        way,
                        branch.path(unit).asDouble());
            }
        }
    }

    private static Labels tree(Labels self, JsonNode view) {
        return with(
                self,
                "ingress",
                view.path("ingress").asText(""),
                "p2mp_id",
                view.path("p2mp-id").asText(""),
                "tunnel_id",
                view.path("tunnel-id").asText(""));
    }
}
