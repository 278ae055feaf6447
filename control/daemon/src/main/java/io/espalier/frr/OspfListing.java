package io.espalier.frr;

import static io.espalier.frr.Advertisement.address;
import static io.espalier.frr.Advertisement.afterColon;
import static io.espalier.frr.Advertisement.number;

import io.espalier.address.IpAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads OSPF's LSAs as FRR lists them. The TE LSAs (RFC 3630) give a link's attributes; the router and network LSAs say
 * whether it is up, since a TE LSA can outlive its adjacency.
 */
final class OspfListing {
    static final List<String> COMMANDS = List.of(
            "show ip ospf database router", "show ip ospf database network", "show ip ospf database opaque-area");

    private static final Pattern LSA_START = Pattern.compile("(?m)^ *(?=LS age:)");
    private static final int MAX_AGE = 3600;
    private static final int DO_NOT_AGE = 0x8000;

    private final Flooded flooded = new Flooded();
    /** The metric of each adjacency, by its router and its far end and then by its interface address. */
    private final Map<List<String>, Map<String, Long>> adjacencies = new HashMap<>();

    private OspfListing() {}

    /** @param text the answers to {@link #COMMANDS}, in order */
    static Flooded read(String text) {
        OspfListing listing = new OspfListing();
        LSA_START
                .splitAsStream(text)
                .map(lsa -> lsa.lines().map(String::strip).toList())
                .forEach(listing::readLsa);
        return listing.flooded;
    }

    private void readLsa(List<String> lines) {
        if ((number(field(lines, "LS age:")) & ~DO_NOT_AGE) >= MAX_AGE) {
            return;
        }
        String router = field(lines, "Advertising Router:");
        switch (field(lines, "LS Type:")) {
            case "router-LSA" -> readRouter(router, lines);
            case "network-LSA" -> {
                String lan = field(lines, "Link State ID:");
                values(lines, "Attached Router:").forEach(member -> flooded.addMember(lanName(lan), member));
            }
            default -> readTe(router, lines);
        }
    }

    private void readRouter(String router, List<String> lines) {
        Stream.ofNullable(address(router)).forEach(id -> flooded.addRouter(router, List.of(id)));
        String peer = "";
        String local = "";
        for (String line : lines) {
            if (line.startsWith("(Link ID)")) {
                peer = line.contains("Designated")
                        ? lanName(afterColon(line))
                        : line.contains("Router") ? afterColon(line) : "";
            } else if (line.startsWith("(Link Data)")) {
                local = afterColon(line);
            } else if (line.startsWith("TOS 0 Metric:") && !peer.isEmpty()) {
                adjacencies
                        .computeIfAbsent(List.of(router, peer), unused -> new HashMap<>())
                        .put(local, number(afterColon(line)));
            }
        }
    }

    private void readTe(String router, List<String> lines) {
        IpAddress id = address(router);
        IpAddress teId = address(field(lines, "Router-Address:"));
        if (id != null && teId != null) {
            flooded.addRouter(router, List.of(teId, id));
        }
        Advertisement link = new Advertisement();
        link.router = router;
        link.lan = field(lines, "Link-Type:").equals("Multiaccess");
        link.peer = link.lan ? lanName(field(lines, "Link-ID:")) : field(lines, "Link-ID:");
        link.local = firstAddress(lines, "Local Interface IP");
        link.remote = firstAddress(lines, "Remote Interface IP");
        lines.forEach(link::read);
        Long metric =
                adjacencies.getOrDefault(List.of(router, link.peer), Map.of()).get(String.valueOf(link.local));
        if (metric != null) {
            link.igpMetric = metric;
            flooded.add(link);
        }
    }

    /** A designated router's address may well be its router ID too. */
    private static String lanName(String designatedRouter) {
        return "of " + designatedRouter;
    }

    private static @Nullable IpAddress firstAddress(List<String> lines, String heading) {
        return address(field(
                lines.stream().dropWhile(line -> !line.startsWith(heading)).toList(), "#0:"));
    }

    private static String field(List<String> lines, String name) {
        return values(lines, name).findFirst().orElse("");
    }

    private static Stream<String> values(List<String> lines, String name) {
        return lines.stream().filter(line -> line.startsWith(name)).map(Advertisement::afterColon);
    }
}
