package io.espalier.lab.topology;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.Place;
import io.espalier.config.yaml.Suggestion;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.config.yaml.YamlValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Turns a topology file into nodes and links, and keeps aside what it says about each router. */
final class TopologyReader {
    private static final int HOST_MTU = 1500;
    /** Room for labels on a full-sized packet. */
    private static final int LABELLED_MTU = 1600;

    private final YamlMapping file;
    private final IpFamily family;
    private final Map<String, YamlValue> routers = new LinkedHashMap<>();
    private final Map<String, YamlValue> hosts = new LinkedHashMap<>();
    private final Map<String, List<Attachment>> attachments = new LinkedHashMap<>();
    private final List<Link> links = new ArrayList<>();
    private final Map<Attachment, YamlValue> interfaceSettings = new HashMap<>();

    TopologyReader(YamlValue document) {
        file = document.mapping("family", "igp", "defaults", "routers", "hosts", "links");
        family = file.get("family", value -> value.choice(IpFamily.class), IpFamily.IPV4);
    }

    Topology read() {
        readRouters(file.required("routers"));
        file.list("hosts").forEach(host -> hosts.put(declare(host), host));
        file.required("links").list().forEach(this::readLink);

        List<Node> nodes = new ArrayList<>();
        routers.forEach((name, settings) -> {
            firstAttachment(name, settings);
            IpAddress id = Optional.ofNullable(settings.entries().get("router-id"))
                    .map(value -> value.as(IpAddress::parse))
                    .orElse(AddressPlan.routerId(family, nodes.size() + 1));
            nodes.add(new Node(name, true, id));
        });
        hosts.forEach((name, value) -> nodes.add(new Node(
                name, false, firstAttachment(name, value).addresses().get(0).address())));
        YamlValue defaults = file.optional("defaults").orElse(YamlValues.mapping(file.place(), Map.of()));
        Igp igp = file.optional("igp").map(value -> value.choice(Igp.class)).orElse(null);
        if (igp != null && family != IpFamily.IPV4) {
            throw file.required("igp").error("a lab with an IGP must be of the family ipv4");
        }
        defaults = igp == null ? defaults : RouterSettings.overlay(igp.settings(file.place()), defaults);
        return new Topology(new Network(nodes, links), igp, defaults, routers, interfaceSettings);
    }

    private void readRouters(YamlValue value) {
        if (value.isList()) {
            value.list().forEach(name -> routers.put(declare(name), YamlValues.mapping(name.place(), Map.of())));
        } else {
            value.entries().forEach((name, settings) -> routers.put(declare(name, settings.keyPlace()), settings));
        }
        if (routers.isEmpty()) {
            throw value.error("a lab needs at least one");
        }
    }

    private String declare(YamlValue name) {
        return declare(name.text(), name.place());
    }

    private String declare(String name, Place place) {
        if (attachments.putIfAbsent(Name.checked(name, place), new ArrayList<>()) != null) {
            throw place.error("there is already a node called " + quoted(name));
        }
        if (attachments.size() > AddressPlan.MAX_NODES) {
            throw place.error("a lab holds at most " + AddressPlan.MAX_NODES + " nodes");
        }
        return name;
    }

    private Attachment firstAttachment(String node, YamlValue declaration) {
        return attachmentsOf(node).stream()
                .findFirst()
                .orElseThrow(
                        () -> declaration.keyPlace().error(quoted(node) + " is on no link; add one under 'links'"));
    }

    private List<Attachment> attachmentsOf(String node) {
        return attachments.getOrDefault(node, List.of());
    }

    private void readLink(YamlValue value) {
        if (links.size() == AddressPlan.MAX_LINKS) {
            throw value.error("a lab holds at most " + AddressPlan.MAX_LINKS + " links");
        }
        YamlMapping link = (value.isList() ? YamlValues.mapping(value.place(), Map.of("between", value)) : value)
                .mapping("between", "name", "mtu", "metric", "rsvp", "mpls");
        List<String> members = members(link.required("between"));
        boolean joinsRouters = members.stream().filter(routers::containsKey).count() > 1;
        YamlValue settings = interfaceSettings(link, joinsRouters);
        boolean labelled =
                settings.entries().containsKey("rsvp") || settings.entries().containsKey("mpls");
        int mtu = link.get("mtu", number -> number.integer(576, 9600), labelled ? LABELLED_MTU : HOST_MTU);

        Optional<String> name = link.optional("name")
                .map(given -> Name.checked(given.text(), given.place()))
                .or(() -> Optional.of("lan" + (links.size() + 1)).filter(unused -> members.size() > 2));
        List<Attachment> ends = new ArrayList<>();
        for (String member : members) {
            String towards = name.orElseGet(() -> members.get(1 - members.indexOf(member)));
            Attachment end = attach(link, member, "to-" + towards, members);
            ends.add(end);
            interfaceSettings.put(end, settings);
        }
        links.add(new Link(name.orElse(String.join("-", members)), mtu, ends));
    }

    private List<String> members(YamlValue between) {
        Set<String> seen = new HashSet<>();
        for (YamlValue member : between.list()) {
            String name = member.text();
            if (!attachments.containsKey(name)) {
                throw member.place()
                        .error("no router or host is called " + quoted(name) + "; "
                                + Suggestion.among(attachments.keySet(), name));
            }
            if (!seen.add(name)) {
                throw member.place().error(quoted(name) + " is on this link twice");
            }
        }
        if (seen.size() < 2) {
            throw between.place().error("a link needs at least two nodes");
        }
        return between.list().stream().map(YamlValue::text).toList();
    }

    /** What the link says about the interfaces of its routers. RSVP is on between routers, unless it is turned off. */
    private static YamlValue interfaceSettings(YamlMapping link, boolean joinsRouters) {
        Map<String, YamlValue> settings = new LinkedHashMap<>();
        Optional<YamlValue> rsvp = link.optional("rsvp");
        if (rsvp.isPresent() && !rsvp.get().isScalar()) {
            settings.put("rsvp", rsvp.get());
        } else if (link.get("rsvp", YamlValue::flag, joinsRouters)) {
            settings.put("rsvp", YamlValues.mapping(link.place(), Map.of()));
        }
        link.optional("metric").ifPresent(metric -> settings.put("te-metric", metric));
        link.optional("mpls").ifPresent(mpls -> settings.put("mpls", mpls));
        return YamlValues.mapping(link.place(), settings);
    }

    private Attachment attach(YamlMapping link, String node, String interfaceName, List<String> members) {
        List<Attachment> others = attachmentsOf(node);
        if (others.stream().anyMatch(other -> other.name().equals(interfaceName))) {
            throw link.place()
                    .error(node + " already has an interface " + interfaceName
                            + "; give this link a 'name' of its own");
        }
        int number = links.size() + 1;
        int position = members.indexOf(node) + 1;
        List<IpPrefix> addresses = new ArrayList<>(List.of(AddressPlan.onLink(family, number, position)));
        if (members.stream().anyMatch(hosts::containsKey)) {
            // A tree carries either IP version, whichever one signals it.
            addresses.add(
                    AddressPlan.onLink(family == IpFamily.IPV4 ? IpFamily.IPV6 : IpFamily.IPV4, number, position));
        }
        String device = routers.containsKey(node) ? "eth" + others.size() : interfaceName;
        Attachment end = new Attachment(node, interfaceName, device, AddressPlan.mac(number, position), addresses);
        others.add(end);
        return end;
    }
}
