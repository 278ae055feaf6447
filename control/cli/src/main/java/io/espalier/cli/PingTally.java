package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each leaf has said to a series of pings. */
final class PingTally {
    private static final int MOST_NAMED = 20;
    private static final String OK = "ok";

    private final Map<String, Row> rows = new LinkedHashMap<>();

    /**
     * One leaf, or another router that has answered.
     *
     * @param state one of those in docs/ping.md
     */
    record Row(
            String address,
            String state,
            int asked,
            int answered,
            int duplicates,
            @Nullable Long slowestMs,
            @Nullable String error) {}

    /**
     * Counts one request's replies, and says how many there were.
     *
     * @param oneNode whether one router was asked, which may answer from another of its addresses
     */
    String add(JsonNode result, boolean oneNode) {
        Map<String, List<JsonNode>> replies = result.path("replies")
                .valueStream()
                .collect(Collectors.groupingBy(
                        reply -> (oneNode ? result.at("/leaves/0") : reply.path("from")).asText(),
                        HashMap::new,
                        Collectors.toList()));
        int answered = 0;
        for (JsonNode leaf : result.path("leaves")) {
            List<JsonNode> own = replies.getOrDefault(leaf.asText(), List.of());
            answered += own.isEmpty() ? 0 : 1;
            count(leaf.asText(), 1, own);
            replies.remove(leaf.asText());
        }
        // RFC 6425 §4.2.1.3: when one leaf is asked, a bud on the way to it answers as a transit router.
        replies.values().removeIf(said -> said.get(0).path("role").asText().equals("transit"));
        replies.forEach((stranger, said) -> count(stranger, 0, said));
        result.path("not-up")
                .forEach(leaf -> rows.putIfAbsent(leaf.asText(), new Row(leaf.asText(), "down", 0, 0, 0, null, null)));
        return answered + " of " + result.path("leaves").size() + " leaves answered";
    }

    List<Row> rows() {
        return List.copyOf(rows.values());
    }

    Table table() {
        Table table = new Table("LEAF", "STATE", ">ANSWERED", ">SLOWEST", "ERROR");
        for (Row row : rows()) {
            table.add(List.of(
                    row.address(),
                    row.state(),
                    row.answered() + "/" + row.asked(),
                    row.slowestMs() == null ? "-" : row.slowestMs() + " ms",
                    row.error() == null ? "" : row.error()));
        }
        return table;
    }

    /** For each state but the good one, the routers that are in it. */
    List<String> complaints() {
        Map<String, List<String>> byState = rows().stream()
                .filter(row -> !row.state().equals(OK))
                .collect(Collectors.groupingBy(
                        Row::state, LinkedHashMap::new, Collectors.mapping(Row::address, Collectors.toList())));
        return byState.entrySet().stream()
                .map(state -> state.getKey() + ": " + some(state.getValue()))
                .toList();
    }

    static String some(List<String> addresses) {
        return addresses.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                + (addresses.size() > MOST_NAMED ? " and " + (addresses.size() - MOST_NAMED) + " more" : "");
    }

    private void count(String address, int askedNow, List<JsonNode> replies) {
        Row before = rows.getOrDefault(address, new Row(address, OK, 0, 0, 0, null, null));
        int asked = before.asked() + askedNow;
        int answered = before.answered() + Math.min(1, replies.size());
        int duplicates = before.duplicates() + Math.max(0, replies.size() - 1);
        Long slowestMs = Stream.concat(
                        Stream.ofNullable(before.slowestMs()),
                        replies.stream().map(reply -> reply.path("after-ms").asLong()))
                .max(Long::compare)
                .orElse(null);
        String error = replies.stream()
                .filter(reply -> !reply.path("role").asText().equals("leaf"))
                .map(reply -> reply.path("text").asText())
                .findFirst()
                .orElse(before.error());
        String state = error != null ? "error" : state(asked, answered, duplicates);
        rows.put(address, new Row(address, state, asked, answered, duplicates, slowestMs, error));
    }

    private static String state(int asked, int answered, int duplicates) {
        if (asked == 0) {
            return "unexpected";
        }
        if (duplicates > 0) {
            return "duplicated";
        }
        return answered == 0 ? "silent" : answered < asked ? "lossy" : OK;
    }
}
