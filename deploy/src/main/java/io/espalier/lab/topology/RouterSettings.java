package io.espalier.lab.topology;

import static io.espalier.config.yaml.YamlValues.list;
import static io.espalier.config.yaml.YamlValues.mapping;
import static io.espalier.config.yaml.YamlValues.scalar;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.Place;
import io.espalier.config.yaml.YamlValue;
import io.espalier.config.yaml.YamlValues;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One router's configuration in the making: what the lab assigns, with what the topology file says laid over it. */
final class RouterSettings {
    private final Node router;
    private final YamlValue written;
    private final List<YamlValue> interfaces = new ArrayList<>();
    private final List<YamlValue> routes = new ArrayList<>();

    RouterSettings(Node router, YamlValue written) {
        this.router = router;
        this.written = written;
    }

    /** Mappings are joined key by key. Anything else on top hides what is beneath. */
    static YamlValue overlay(YamlValue beneath, YamlValue top) {
        if (beneath.isScalar() || beneath.isList() || top.isScalar() || top.isList()) {
            return top;
        }
        Map<String, YamlValue> entries = new LinkedHashMap<>(beneath.entries());
        top.entries().forEach((key, value) -> entries.merge(key, value, RouterSettings::overlay));
        return YamlValues.mappingFor(top, entries);
    }

    void addInterface(Attachment end, int mtu, YamlValue linkSettings) {
        Place place = linkSettings.place();
        Map<String, YamlValue> entries = new LinkedHashMap<>();
        entries.put("name", scalar(place, end.name()));
        entries.put("port", mapping(place, Map.of("kernel", scalar(place, end.device()))));
        entries.put(
                "addresses",
                list(
                        place,
                        end.addresses().stream()
                                .map(address -> scalar(place, address))
                                .toList()));
        entries.put("mtu", scalar(place, mtu));
        entries.putAll(linkSettings.entries());
        interfaces.add(mapping(place, entries));
    }

    void addRoute(IpPrefix prefix, IpAddress via) {
        Map<String, YamlValue> entries = new LinkedHashMap<>();
        entries.put("prefix", scalar(written.place(), prefix));
        entries.put("via", scalar(written.place(), via));
        routes.add(mapping(written.place(), entries));
    }

    YamlValue document() {
        Map<String, YamlValue> entries = new LinkedHashMap<>();
        entries.put("router-id", scalar(written.place(), router.address()));
        entries.put("interfaces", joined("interfaces", "name", interfaces));
        entries.put("routes", joined("routes", "prefix", routes));
        written.entries().forEach(entries::putIfAbsent);
        return mapping(written.place(), entries);
    }

    /** A written item amends the assigned one that has the same identity, or else joins the list. */
    private YamlValue joined(String key, String identity, List<YamlValue> assigned) {
        Map<String, Integer> positions = new LinkedHashMap<>();
        assigned.forEach(item -> positions.put(identityOf(item, identity), positions.size()));
        List<YamlValue> items = new ArrayList<>(assigned);
        YamlValue amendments = written.entries().get(key);
        for (YamlValue item : amendments == null ? List.<YamlValue>of() : amendments.list()) {
            Integer position = positions.remove(identityOf(item, identity));
            if (position == null) {
                items.add(item);
            } else {
                items.set(position, overlay(items.get(position), item));
            }
        }
        return list(written.place(), items);
    }

    private static String identityOf(YamlValue item, String identity) {
        YamlValue value = item.entries().get(identity);
        if (value == null) {
            throw item.error("'" + identity + "' is missing");
        }
        return identity.equals("prefix") ? value.as(IpPrefix::parse).toString() : value.text();
    }
}
