package io.espalier.frr;

import static io.espalier.frr.Advertisement.address;
import static io.espalier.frr.Advertisement.afterColon;
import static io.espalier.frr.Advertisement.number;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the LSPs of IS-IS as FRR lists them (RFC 5305). The listing names an LSP by a host name, which need not be
 * unique, so its router is known by the TE router ID in the first fragment, which the others follow.
 */
final class IsisListing {
    static final String LSPS = "show isis database detail";
    static final String ROUTERS = "show isis mpls-te database vertex json";

    private static final Pattern HEADER = Pattern.compile(
            "(?<name>\\S.{0,254}?)\\.(?<node>\\p{XDigit}{2})-(?<fragment>\\p{XDigit}{2}) [ *]*+\\d+ +0x.* \\d/\\d/(?<overloaded>\\d) *");
    private static final Pattern NEIGHBOR = Pattern.compile(
            " {2}Extended Reachability: (?<system>(?:\\p{XDigit}{4}\\.){3})(?<node>\\p{XDigit}{2}) \\(Metric: (?<metric>\\d+)\\).*");
    private static final String ITSELF = "00";

    private final Flooded flooded = new Flooded();
    private final Map<Long, String> routersBySystem = new HashMap<>();
    private String name = "";
    private String node = ITSELF;
    private String router = "";
    private boolean overloaded;
    private @Nullable Advertisement link;

    private IsisListing() {}

    /** @param routers the answer to {@link #ROUTERS}, which has a JSON object for each area */
    static Flooded read(String lsps, String routers) throws IOException {
        IsisListing listing = new IsisListing();
        for (JsonNode area : Json.parseAll(routers.contains("{") ? routers.substring(routers.indexOf('{')) : "")) {
            for (JsonNode vertex : area.path("vertices")) {
                listing.routersBySystem.put(
                        vertex.path("vertex-id").asLong(),
                        vertex.path("router-id").asText());
            }
        }
        lsps.lines().forEach(listing::readLine);
        listing.endLink();
        return listing.flooded;
    }

    private void readLine(String line) {
        if (line.startsWith("    ")) {
            readAttribute(line.strip());
            return;
        }
        endLink();
        Matcher header = HEADER.matcher(line);
        Matcher neighbor = NEIGHBOR.matcher(line);
        if (header.matches()) {
            startLsp(header);
        } else if (neighbor.matches()) {
            readNeighbor(neighbor);
        } else if (line.startsWith("  TE Router ID:")) {
            router = afterColon(line);
            Stream.ofNullable(address(router)).forEach(id -> flooded.addRouter(router, List.of(id)));
            if (overloaded) {
                flooded.markOverloaded(router);
            }
        }
    }

    private void startLsp(Matcher header) {
        node = header.group("node");
        boolean first = node.equals(ITSELF) && header.group("fragment").equals(ITSELF);
        if (first || !name.equals(header.group("name"))) {
            router = "";
        }
        name = header.group("name");
        overloaded = first && header.group("overloaded").equals("1");
    }

    private void readNeighbor(Matcher neighbor) {
        String peer =
                routersBySystem.get(Long.parseLong(neighbor.group("system").replace(".", ""), 16));
        if (peer == null) {
            return;
        }
        if (!node.equals(ITSELF)) {
            flooded.addMember(lanName(router, node), peer);
            return;
        }
        Advertisement next = new Advertisement();
        next.router = router;
        next.lan = !neighbor.group("node").equals(ITSELF);
        next.peer = next.lan ? lanName(peer, neighbor.group("node")) : peer;
        next.igpMetric = number(neighbor.group("metric"));
        link = next;
    }

    private void readAttribute(String line) {
        if (link == null) {
            return;
        }
        if (line.startsWith("Local Interface IP Address")) {
            link.local = address(afterColon(line));
        } else if (line.startsWith("Remote Interface IP Address")) {
            link.remote = address(afterColon(line));
        } else {
            link.read(line);
        }
    }

    private void endLink() {
        if (link != null) {
            flooded.add(link);
        }
        link = null;
    }

    private static String lanName(String designatedRouter, String pseudonode) {
        return pseudonode + " of " + designatedRouter;
    }
}
