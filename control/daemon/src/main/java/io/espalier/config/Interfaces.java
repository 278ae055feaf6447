package io.espalier.config;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.Suggestion;
import io.espalier.config.yaml.YamlValue;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The interfaces and addresses that the rest of a configuration refers to. */
final class Interfaces {
    private static final int MOST_LISTED = 6;

    private final List<InterfaceConfig> all;
    private final Map<String, InterfaceConfig> byName = new LinkedHashMap<>();
    private final Set<IpAddress> own;

    Interfaces(List<InterfaceConfig> all, List<IpAddress> loopbacks) {
        this.all = all;
        this.own = new HashSet<>(loopbacks);
        for (InterfaceConfig port : all) {
            byName.put(port.name(), port);
            port.addresses().forEach(prefix -> own.add(prefix.address()));
        }
    }

    /** The end of a sentence that tells what networks there are, such as "; core0 has 10.0.1.0/30". */
    static String networks(List<InterfaceConfig> ports) {
        String listed = ports.stream()
                .flatMap(port -> port.addresses().stream().map(prefix -> port.name() + " has " + prefix.network()))
                .limit(MOST_LISTED)
                .collect(Collectors.joining(", "));
        return "; " + (listed.isEmpty() ? "there is none with an address" : listed);
    }

    List<InterfaceConfig> all() {
        return all;
    }

    InterfaceConfig named(YamlValue name) {
        InterfaceConfig port = byName.get(name.text());
        if (port == null) {
            throw name.error("there is no interface " + quoted(name.text()) + "; "
                    + Suggestion.among(byName.keySet(), name.text()));
        }
        return port;
    }

    /** The names in a list of interfaces, each of which may stand once. */
    List<String> names(List<YamlValue> list) {
        Distinct distinct = new Distinct();
        list.forEach(name -> distinct.claim("interface " + named(name).name(), name.place()));
        return list.stream().map(name -> named(name).name()).toList();
    }

    boolean isOwn(IpAddress address) {
        return own.contains(address);
    }

    boolean hasAddressLike(IpAddress other) {
        return own.stream().anyMatch(address -> address.family() == other.family());
    }
}
