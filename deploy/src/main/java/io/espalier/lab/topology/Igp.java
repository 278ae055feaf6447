package io.espalier.lab.topology;

import static java.util.Objects.requireNonNull;

import io.espalier.config.InterfaceConfig;
import io.espalier.config.yaml.Place;
import io.espalier.config.yaml.YamlValue;
import io.espalier.config.yaml.YamlValues;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The routing protocols that a lab can run, with FRR's configuration for each. Its timers are short, to suit a lab. */
public enum Igp {
    OSPF("ospfd") {
        @Override
        String router(Node router, int number) {
            return """
                    interface lo
                     ip ospf area 0
                    router ospf
                     ospf router-id %1$s
                     timers throttle lsa all 0
                     timers lsa min-arrival 0
                     capability opaque
                     mpls-te on
                     mpls-te router-address %1$s
                    """.formatted(router.address());
        }

        @Override
        String onInterface(int routersOnLink, int metric) {
            return " ip ospf area 0\n ip ospf cost " + Math.min(metric, HIGHEST_OSPF_COST) + "\n"
                    + " ip ospf hello-interval 1\n ip ospf dead-interval 10\n"
                    + (routersOnLink == 1
                            ? " ip ospf passive\n"
                            : routersOnLink == 2 ? " ip ospf network point-to-point\n" : "");
        }
    },

    ISIS("isisd") {
        @Override
        String router(Node router, int number) {
            return String.format(Locale.ROOT, """
                    hostname %s
                    router isis lab
                     is-type level-2-only
                     net 49.0001.0000.0000.%04d.00
                     lsp-gen-interval 1
                     spf-interval 1
                     mpls-te on
                     mpls-te router-address %s
                    interface lo
                     ip router isis lab
                     isis passive
                    """, router.name().replace('_', '-'), number, router.address());
        }

        @Override
        String onInterface(int routersOnLink, int metric) {
            return " ip router isis lab\n isis metric " + metric + "\n isis hello-interval 1\n"
                    + (routersOnLink == 1
                            ? " isis passive\n"
                            : routersOnLink == 2 ? " isis network point-to-point\n" : "");
        }
    };

    /** Where FRR keeps its files and sockets, under a router's directory. */
    public static final String DIRECTORY = "frr";

    private static final int HIGHEST_OSPF_COST = 0xFFFF;

    private final String daemon;

    Igp(String daemon) {
        this.daemon = daemon;
    }

    public String daemon() {
        return daemon;
    }

    /** The metric in an interface's configuration. */
    static int metricOf(YamlValue port) {
        YamlValue metric = port.entries().get("te-metric");
        return metric == null ? 1 : metric.integer(1, InterfaceConfig.HIGHEST_METRIC);
    }

    /** The {@code te} section that has a router use this protocol. */
    YamlValue settings(Place place) {
        Map<String, YamlValue> te = new LinkedHashMap<>();
        te.put("igp", YamlValues.scalar(place, name().toLowerCase(Locale.ROOT)));
        te.put("frr-sockets", YamlValues.scalar(place, DIRECTORY));
        return YamlValues.mapping(place, Map.of("te", YamlValues.mapping(place, te)));
    }

    /** @param document the router's own configuration */
    String configuration(Network network, Node router, YamlValue document) {
        Map<String, Integer> metrics = new HashMap<>();
        for (YamlValue port :
                requireNonNull(document.entries().get("interfaces")).list()) {
            metrics.put(requireNonNull(port.entries().get("name")).text(), metricOf(port));
        }
        StringBuilder text = new StringBuilder(router(router, network.routers().indexOf(router) + 1));
        for (Link link : network.linksOf(router.name())) {
            String name = link.attachmentOf(router.name()).orElseThrow().name();
            long routers = link.attachments().stream()
                    .filter(end -> network.isRouter(end.node()))
                    .count();
            text.append("interface ")
                    .append(name)
                    .append('\n')
                    .append(onInterface((int) routers, metrics.getOrDefault(name, 1)));
        }
        return text.toString();
    }

    abstract String router(Node router, int number);

    abstract String onInterface(int routersOnLink, int metric);
}
