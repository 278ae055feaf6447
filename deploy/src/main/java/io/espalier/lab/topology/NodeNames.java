package io.espalier.lab.topology;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.Suggestion;
import io.espalier.config.yaml.YamlValue;
import io.espalier.config.yaml.YamlValues;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Puts addresses where one router's settings name nodes. */
final class NodeNames {
    private static final String LOOSE = "loose ";

    private final Network network;
    private final String router;

    NodeNames(Network network, String router) {
        this.network = network;
        this.router = router;
    }

    YamlValue resolve(YamlValue value) {
        if (value.isScalar() || value.isEmpty()) {
            return value;
        }
        if (value.isList()) {
            return YamlValues.listFor(
                    value, value.list().stream().map(this::resolve).toList());
        }
        Map<String, YamlValue> entries = new LinkedHashMap<>();
        value.entries().forEach((key, entry) -> entries.put(key, resolveEntry(key, entry, value.entries())));
        return YamlValues.mappingFor(value, entries);
    }

    private YamlValue resolveEntry(String key, YamlValue value, Map<String, YamlValue> siblings) {
        if (key.equals("path") && value.isList()) {
            return path(value);
        }
        if ((key.equals("routers") || key.equals("cannot-branch")) && value.isList()) {
            return YamlValues.listFor(
                    value,
                    value.list().stream()
                            .map(item -> resolveEntry("to", item, siblings))
                            .toList());
        }
        if (!value.isScalar() || !Name.isWord(value.text())) {
            return resolve(value);
        }
        return switch (key) {
            case "to", "ingress", "neighbor" ->
                YamlValues.scalar(value.place(), node(value.text(), value).address());
            case "source" -> YamlValues.scalar(value.place(), source(value, siblings));
            case "via", "next-hop" -> YamlValues.scalar(value.place(), neighbor(value));
            default -> value;
        };
    }

    /** A strict hop is the node's end of the link from the hop before. Any other hop is the node's own address. */
    private YamlValue path(YamlValue path) {
        List<YamlValue> hops = new ArrayList<>();
        String previous = router;
        for (YamlValue hop : path.list()) {
            boolean loose = hop.text().startsWith(LOOSE);
            String name = hop.text().substring(loose ? LOOSE.length() : 0).strip();
            if (Name.isWord(name)) {
                IpAddress own = node(name, hop).address();
                hops.add(YamlValues.scalar(
                        hop.place(),
                        loose ? LOOSE + own : farAddress(previous, name).orElse(own)));
            } else {
                hops.add(hop);
            }
            previous = name;
        }
        return YamlValues.list(path.place(), hops);
    }

    private IpAddress source(YamlValue value, Map<String, YamlValue> siblings) {
        Node host = node(value.text(), value);
        YamlValue group = siblings.get("group");
        IpFamily family = group != null && group.text().contains(":") ? IpFamily.IPV6 : IpFamily.IPV4;
        return network.attachmentsOf(host.name())
                .get(0)
                .address(family)
                .map(IpPrefix::address)
                .orElse(host.address());
    }

    private IpAddress neighbor(YamlValue value) {
        String name = node(value.text(), value).name();
        return farAddress(router, name).orElseThrow(() -> value.error(name + " shares no link with " + router));
    }

    private Optional<IpAddress> farAddress(String from, String to) {
        return network.farEnd(from, to).map(end -> end.addresses().get(0).address());
    }

    private Node node(String name, YamlValue value) {
        return network.node(name)
                .orElseThrow(() -> value.error("no router or host is called " + quoted(name) + "; "
                        + Suggestion.among(
                                network.nodes().stream().map(Node::name).toList(), name)));
    }
}
