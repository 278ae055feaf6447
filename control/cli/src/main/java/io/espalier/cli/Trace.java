package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Joins a traceroute's replies into a tree. Each router names its next hops, and each of those says where it was reached. */
final class Trace {
    private final List<Link> roots = new ArrayList<>();
    private final Set<String> unanswered = new LinkedHashSet<>();
    private final Set<String> notUp = new LinkedHashSet<>();
    private List<Link> frontier = List.of();
    private boolean begun;

    /** @param unreached the leaves that did not answer, or that are not up */
    record Result(List<Hop> hops, List<String> unreached) {}

    /**
     * A branch and the router at its end.
     *
     * @param via the next hop as the router before it names it; null if no router has
     * @param router null if none answered
     * @param role {@code transit}, {@code leaf}, {@code error} or {@code silent}
     */
    record Hop(
            int ttl,
            @Nullable String via,
            List<Integer> labels,
            @Nullable String router,
            String role,
            String text,
            List<Hop> hops) {}

    private static final class Link {
        final int ttl;
        final JsonNode mapping;
        final List<Link> onward = new ArrayList<>();

        @Nullable
        JsonNode reply;

        Link(int ttl, JsonNode mapping) {
            this.ttl = ttl;
            this.mapping = mapping;
        }
    }

    /** Takes the step after the last. */
    void add(int ttl, JsonNode step) {
        if (!begun) {
            begun = true;
            step.path("leaves").forEach(leaf -> unanswered.add(leaf.asText()));
            step.path("not-up").forEach(leaf -> notUp.add(leaf.asText()));
            roots.addAll(links(ttl, step));
            frontier = List.copyOf(roots);
        }
        List<Link> next = new ArrayList<>();
        for (JsonNode reply : step.path("replies")) {
            Link link = linkOf(ttl, reply);
            link.reply = reply;
            link.onward.addAll(links(ttl + 1, reply));
            next.addAll(link.onward);
            if (reply.path("role").asText().equals("leaf")) {
                unanswered.remove(reply.path("from").asText());
            }
        }
        frontier = next;
    }

    /** How many routers the next step should reach, if that is known. */
    @Nullable
    Integer expected() {
        return frontier.isEmpty() ? null : frontier.size();
    }

    boolean isWhole() {
        return begun && unanswered.isEmpty();
    }

    Result result() {
        List<String> unreached = new ArrayList<>(unanswered);
        unreached.addAll(notUp);
        return new Result(roots.stream().map(Trace::hop).toList(), unreached);
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>(List.of("this router"));
        draw(result().hops(), "", lines);
        return lines;
    }

    /** A reply that fits no branch, as behind a silent router, stands at the top with its number of hops. */
    private Link linkOf(int ttl, JsonNode reply) {
        List<Link> open = frontier.stream().filter(link -> link.reply == null).toList();
        return open.stream()
                .filter(link -> link.mapping.path("address").equals(reply.path("arrived-at"))
                        || link.mapping.path("address").equals(reply.path("from")))
                .findFirst()
                .or(() -> open.stream().filter(link -> frontier.size() == 1).findFirst())
                .orElseGet(() -> {
                    Link stray = new Link(ttl, reply.path("none"));
                    roots.add(stray);
                    return stray;
                });
    }

    private static List<Link> links(int ttl, JsonNode router) {
        return router.path("downstream")
                .valueStream()
                .map(mapping -> new Link(ttl, mapping))
                .toList();
    }

    private static Hop hop(Link link) {
        JsonNode reply = link.reply;
        return new Hop(
                link.ttl,
                link.mapping.path("address").asText(null),
                link.mapping.path("labels").valueStream().map(JsonNode::asInt).toList(),
                reply == null ? null : reply.path("from").asText(),
                reply == null ? "silent" : reply.path("role").asText(),
                reply == null
                        ? link.mapping.path("error").asText("no answer")
                        : reply.path("text").asText(),
                link.onward.stream().map(Trace::hop).toList());
    }

    private static void draw(List<Hop> hops, String margin, List<String> lines) {
        for (int i = 0; i < hops.size(); i++) {
            Hop hop = hops.get(i);
            boolean last = i == hops.size() - 1;
            String edge = hop.via() == null
                    ? "hop " + hop.ttl()
                    : hop.labels().stream().map(String::valueOf).collect(Collectors.joining(" "));
            lines.add(margin + (last ? "└" : "├") + "─[" + edge + "]─ "
                    + (hop.router() != null ? hop.router() : hop.via()) + "  (" + hop.text() + ")");
            draw(hop.hops(), margin + (last ? "    " : "│   "), lines);
        }
    }
}
