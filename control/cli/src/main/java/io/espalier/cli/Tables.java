package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.config.Units;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The API's answers, laid out for people. */
final class Tables {
    private static final String NOTHING = "-";

    private Tables() {}

    static Table lsps(JsonNode lsps) {
        Table table =
                new Table("NAME", "INGRESS", ">ID", ">LSP", "ROLE", ">IN-LABEL", "LEAF", "STATE", "ROUTE OR ERROR");
        for (JsonNode lsp : lsps) {
            addGroup(
                    table,
                    List.of(
                            text(lsp, "name"),
                            text(lsp, "ingress"),
                            id(lsp),
                            text(lsp, "lsp-id"),
                            text(lsp, "role"),
                            text(lsp, "in-label")),
                    lsp.path("leaves"),
                    leaf -> List.of(text(leaf, "to"), text(leaf, "state"), routeOrError(leaf)));
        }
        return table;
    }

    static Table forwarding(JsonNode entries) {
        Table table = new Table(
                ">IN-LABEL", "TREE", ">PACKETS", "ACTION", "LABELS", "INTERFACE", "NEXT-HOP", "MAC", ">COPIES");
        for (JsonNode entry : entries) {
            addGroup(
                    table,
                    List.of(text(entry, "in-label"), tree(entry), count(entry, "packets")),
                    entry.path("branches"),
                    branch -> List.of(
                            branch.path("action").asText("drop"),
                            joined(branch.path("labels"), JsonNode::asText, "/"),
                            text(branch, "interface"),
                            text(branch, "next-hop"),
                            branch.path("mac").asText(branch.hasNonNull("next-hop") ? "unresolved" : NOTHING),
                            count(branch, "packets")));
        }
        return table;
    }

    static Table interfaces(JsonNode ports) {
        Table table = new Table(
                "NAME",
                "STATE",
                "PORT",
                "MAC",
                ">MTU",
                "ADDRESSES",
                "SPEAKS",
                "RESERVED",
                ">RX-PACKETS",
                ">TX-PACKETS");
        for (JsonNode port : ports) {
            boolean rsvp = port.path("rsvp").asBoolean();
            table.add(List.of(
                    text(port, "name"),
                    port.path("up").asBoolean() ? "up" : "down",
                    text(port, "port"),
                    text(port, "mac"),
                    text(port, "mtu"),
                    joined(port.path("addresses"), JsonNode::asText, ","),
                    rsvp ? "rsvp" : port.path("mpls").asBoolean() ? "mpls" : "ip",
                    rsvp ? reserved(port) : NOTHING,
                    count(port, "rx-packets"),
                    count(port, "tx-packets")));
        }
        return table;
    }

    static Table bandwidth(JsonNode links) {
        Table table = new Table("INTERFACE", ">RESERVABLE", ">RESERVED", ">AVAILABLE", "BY HOLDING PRIORITY");
        for (JsonNode link : links) {
            JsonNode held = link.path("by-priority");
            String priorities = IntStream.range(0, held.size())
                    .filter(priority -> held.path(priority).asLong() > 0)
                    .mapToObj(priority -> priority + ": " + rate(held.path(priority)))
                    .collect(Collectors.joining(", "));
            table.add(List.of(
                    text(link, "interface"),
                    rate(link.path("reservable")),
                    rate(link.path("reserved")),
                    rate(link.path("available")),
                    priorities.isEmpty() ? NOTHING : priorities));
        }
        return table;
    }

    static Table history(JsonNode commits) {
        Table table = new Table(">COMMIT", "TIME", "FILE", "CAUSE");
        for (JsonNode commit : commits) {
            String trial = commit.hasNonNull("confirm-by") ? ", on trial until " + text(commit, "confirm-by") : "";
            table.add(List.of(
                    text(commit, "commit"), text(commit, "time"), text(commit, "file"), text(commit, "cause") + trial));
        }
        return table;
    }

    static Table neighbors(JsonNode neighbors) {
        Table table = new Table(
                "ADDRESS",
                "INTERFACE",
                "MAC",
                "STATE",
                "REFRESH",
                ">STATES-IN",
                ">STATES-OUT",
                ">QUEUED",
                ">LAST-HEARD");
        for (JsonNode neighbor : neighbors) {
            table.add(List.of(
                    text(neighbor, "address"),
                    text(neighbor, "interface"),
                    text(neighbor, "mac"),
                    text(neighbor, "state"),
                    neighbor.path("refresh-reduction").asBoolean() ? "summary" : "full",
                    count(neighbor, "states-received"),
                    count(neighbor, "states-sent"),
                    count(neighbor, "queued"),
                    neighbor.hasNonNull("last-heard-ms") ? seconds(neighbor.path("last-heard-ms")) + " ago" : "never"));
        }
        return table;
    }

    static Table teLinks(JsonNode links) {
        Table table = new Table("FROM", "TO", "LOCAL", "REMOTE", ">METRIC", "GROUPS", ">UNRESERVED-0", ">UNRESERVED-7");
        for (JsonNode link : links) {
            JsonNode unreserved = link.path("unreserved-bandwidth");
            table.add(List.of(
                    text(link, "from"),
                    text(link, "to"),
                    text(link, "local-address"),
                    text(link, "remote-address"),
                    count(link, "metric"),
                    joined(link.path("admin-groups"), JsonNode::asText, ","),
                    unreserved.isEmpty()
                            ? NOTHING
                            : Units.rateText(unreserved.path(0).asLong()),
                    unreserved.isEmpty()
                            ? NOTHING
                            : Units.rateText(
                                    unreserved.path(unreserved.size() - 1).asLong())));
        }
        return table;
    }

    static Table bfd(JsonNode sessions) {
        Table table = new Table("ADDRESS", "INTERFACE", "STATE", ">DETECTION", ">LOSSES", "LAST FAULT");
        for (JsonNode session : sessions) {
            table.add(List.of(
                    text(session, "address"),
                    text(session, "interface"),
                    text(session, "state"),
                    session.hasNonNull("detection-ms") ? text(session, "detection-ms") + "ms" : NOTHING,
                    count(session, "losses"),
                    text(session, "diagnostic")));
        }
        return table;
    }

    static Table bypasses(JsonNode bypasses) {
        Table table = new Table("NAME", "SOURCE", "STATE", ">PROTECTING", ">CARRYING", "ROUTE OR ERROR");
        for (JsonNode bypass : bypasses) {
            table.add(List.of(
                    text(bypass, "name"),
                    text(bypass, "source"),
                    text(bypass, "state"),
                    count(bypass, "protecting"),
                    count(bypass, "carrying"),
                    bypass.hasNonNull("error")
                            ? error(bypass)
                            : joined(bypass.path("route"), JsonNode::asText, " > ")));
        }
        return table;
    }

    static Table groups(JsonNode groups) {
        Table table = new Table("INTERFACE", "GROUP", "SOURCES", "VERSION", "REPORTER", "QUERIER", ">EXPIRES");
        for (JsonNode group : groups) {
            String how = group.path("mode").asText().equals("include") ? "only " : "all but ";
            table.add(List.of(
                    text(group, "interface"),
                    text(group, "group"),
                    group.path("sources").isEmpty()
                            ? "all"
                            : how + joined(group.path("sources"), JsonNode::asText, ","),
                    text(group, "version"),
                    text(group, "last-reporter"),
                    text(group, "querier"),
                    seconds(group.path("expires-ms"))));
        }
        return table;
    }

    static Table joins(JsonNode joins) {
        Table table = new Table("INGRESS", ">ID", "LEAF", "STATE", ">EXPIRES", "REASON");
        for (JsonNode join : joins) {
            table.add(List.of(
                    text(join, "ingress"),
                    id(join),
                    join.path("leaf").asText("this router"),
                    text(join, "state"),
                    join.hasNonNull("expires-ms") ? seconds(join.path("expires-ms")) : NOTHING,
                    text(join, "reason")));
        }
        return table;
    }

    static Table counters(JsonNode groups) {
        Table table = new Table("PART", "COUNTER", ">VALUE");
        groups.properties()
                .forEach(group -> group.getValue()
                        .fieldNames()
                        .forEachRemaining(
                                name -> table.add(List.of(group.getKey(), name, count(group.getValue(), name)))));
        return table;
    }

    static Table events(JsonNode events) {
        Table table = new Table("TIME", "KIND", "EVENT");
        events.forEach(event -> table.add(List.of(text(event, "time"), text(event, "kind"), text(event, "text"))));
        return table;
    }

    /** One row for each member, of which the first also has the head. With no members there is still a row. */
    private static void addGroup(
            Table table, List<String> head, JsonNode members, Function<JsonNode, List<String>> cells) {
        List<String> blanks = Collections.nCopies(head.size(), "");
        for (int i = 0; i < Math.max(1, members.size()); i++) {
            table.add(Stream.concat((i == 0 ? head : blanks).stream(), cells.apply(members.path(i)).stream())
                    .toList());
        }
    }

    private static String id(JsonNode tree) {
        return tree.hasNonNull("p2mp-id") ? text(tree, "p2mp-id") : "p2p " + text(tree, "tunnel-id");
    }

    private static String tree(JsonNode entry) {
        return entry.path("name")
                .asText(entry.hasNonNull("ingress") ? id(entry) + " from " + text(entry, "ingress") : "static");
    }

    private static String routeOrError(JsonNode leaf) {
        if (!leaf.path("error").isObject() || leaf.path("state").asText().equals("up")) {
            return joined(
                    leaf.path("route"),
                    hop -> text(hop, "address") + (hop.hasNonNull("label") ? "(" + text(hop, "label") + ")" : ""),
                    " > ");
        }
        return error(leaf);
    }

    static String error(JsonNode leaf) {
        return text(leaf.path("error"), "text") + ", says " + text(leaf.path("error"), "reporter")
                + (leaf.hasNonNull("next-retry-ms") ? "; next try in " + seconds(leaf.path("next-retry-ms")) : "");
    }

    private static String reserved(JsonNode port) {
        return Units.rateText(port.path("reserved-bandwidth").asLong())
                + (port.hasNonNull("reservable-bandwidth")
                        ? " of "
                                + Units.rateText(
                                        port.path("reservable-bandwidth").asLong())
                        : "");
    }

    private static String rate(JsonNode bitsPerSecond) {
        return bitsPerSecond.isNull() ? "no limit" : Units.rateText(bitsPerSecond.asLong());
    }

    private static String text(JsonNode object, String key) {
        return object.path(key).asText(NOTHING);
    }

    private static String count(JsonNode object, String key) {
        return object.hasNonNull(key)
                ? String.format(Locale.ROOT, "%,d", object.path(key).asLong())
                : NOTHING;
    }

    private static String seconds(JsonNode milliseconds) {
        return String.format(Locale.ROOT, "%.1fs", milliseconds.asDouble() / 1000);
    }

    private static String joined(JsonNode items, Function<JsonNode, String> text, String separator) {
        return items.isEmpty()
                ? NOTHING
                : StreamSupport.stream(items.spliterator(), false).map(text).collect(Collectors.joining(separator));
    }
}
