package io.espalier.lab.topology;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.RouterConfig;
import io.espalier.config.Units;
import io.espalier.config.yaml.SourceText;
import io.espalier.config.yaml.YamlValue;
import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.database.TeNode;
import io.espalier.topology.LabFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A lab's routers and RSVP links as a TE database, for {@code espalier plan} and for {@code te.topology}. */
public final class TeNetwork implements LabFormat {
    @Override
    public TeDatabase read(SourceText source) {
        Topology topology = Topology.parse(source);
        List<TeNode> nodes = new ArrayList<>();
        Map<List<String>, YamlValue> rsvpInterfaces = new HashMap<>();
        topology.documents().forEach((router, document) -> {
            boolean canBranch = key(document, "rsvp")
                    .flatMap(rsvp -> key(rsvp, "branching"))
                    .map(YamlValue::flag)
                    .orElse(true);
            nodes.add(new TeNode(router, RouterConfig.read(document).loopbacks(), canBranch));
            for (YamlValue port : key(document, "interfaces").orElseThrow().list()) {
                if (key(port, "rsvp")
                        .filter(rsvp -> !rsvp.isScalar() || rsvp.flag())
                        .isPresent()) {
                    rsvpInterfaces.put(
                            List.of(router, key(port, "name").orElseThrow().text()), port);
                }
            }
        });
        List<TeLink> links = new ArrayList<>();
        int number = 0;
        for (Link link : topology.network().links()) {
            String name = Integer.toString(++number);
            for (Attachment near : link.attachments()) {
                for (Attachment far : link.attachments()) {
                    YamlValue port = rsvpInterfaces.get(List.of(near.node(), near.name()));
                    if (port != null
                            && !near.equals(far)
                            && rsvpInterfaces.containsKey(List.of(far.node(), far.name()))) {
                        links.add(link(new LinkId(near.node(), far.node(), name), port)
                                .withAddresses(addresses(near), addresses(far)));
                    }
                }
            }
        }
        return new TeDatabase(nodes, links);
    }

    private static TeLink link(LinkId id, YamlValue port) {
        YamlValue rsvp = key(port, "rsvp").orElseThrow();
        long bandwidth =
                key(rsvp, "bandwidth").map(rate -> rate.as(Units::rate)).orElse(TeLink.UNLIMITED);
        int groups = key(rsvp, "admin-groups").map(YamlValue::list).orElse(List.of()).stream()
                .mapToInt(group -> 1 << group.integer(0, Integer.SIZE - 1))
                .reduce(0, (a, b) -> a | b);
        return TeLink.of(id, Igp.metricOf(port))
                .withUnreserved(TeLink.atEveryPriority(bandwidth))
                .withAdminGroups(groups);
    }

    private static List<IpAddress> addresses(Attachment end) {
        return end.addresses().stream().map(IpPrefix::address).toList();
    }

    private static Optional<YamlValue> key(YamlValue mapping, String key) {
        return mapping.isScalar()
                ? Optional.empty()
                : Optional.ofNullable(mapping.entries().get(key));
    }
}
