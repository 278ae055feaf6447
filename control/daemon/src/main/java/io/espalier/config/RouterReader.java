package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.config.Segment;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.command.Device;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a whole configuration. */
final class RouterReader {
    /** The version of the configuration's format. A file that does not state one has this first one. */
    private static final int FORMAT = 1;

    private static final int HIGHEST_TUNNEL_ID = 0xFFFF;

    private RouterReader() {}

    static RouterConfig read(YamlValue file) {
        YamlMapping router = file.mapping(
                "router-id",
                "loopbacks",
                "fastpath",
                "rsvp",
                "te",
                "web",
                "authentication",
                "interfaces",
                "routes",
                "tunnels",
                "segments",
                "receive",
                "static-lsps",
                "bypasses",
                "format");
        if (router.get("format", version -> version.integer(1, Integer.MAX_VALUE), FORMAT) != FORMAT) {
            throw router.required("format")
                    .error("this release reads format " + FORMAT + "; the file is for a later one");
        }

        List<IpAddress> loopbacks = loopbacks(router);
        List<InterfaceConfig> ports = InterfaceReader.read(router.required("interfaces"), router.has("authentication"));
        Interfaces interfaces = new Interfaces(ports, loopbacks);
        TrafficReader traffic = new TrafficReader(interfaces);
        Distinct names = new Distinct();
        TunnelReader tunnels = new TunnelReader(interfaces, traffic, names);
        List<Segment> segments =
                router.list("segments").stream().map(tunnels::segment).toList();
        RsvpOptions rsvp = RsvpReader.options(router);
        return new RouterConfig(
                loopbacks,
                FastPathSettings.read(
                        router,
                        ports.stream().anyMatch(port -> port.port().device().kind() == Device.Kind.PCI)),
                rsvp,
                router.optional("te").map(TeConfig::read),
                router.optional("web").map(WebSettings::read),
                router.optional("authentication").map(AuthenticationConfig::read),
                ports,
                router.list("routes").stream()
                        .map(new RouteReader(interfaces)::read)
                        .toList(),
                router.list("tunnels").stream()
                        .map(tunnel -> tunnels.tunnel(tunnel, router.has("te"), rsvp.drafts()))
                        .toList(),
                segments,
                router.list("bypasses").stream().map(tunnels::bypass).toList(),
                receive(router.list("receive"), interfaces),
                router.list("static-lsps").stream()
                        .map(new StaticLspReader(interfaces, traffic, names)::read)
                        .toList());
    }

    private static List<IpAddress> loopbacks(YamlMapping router) {
        List<YamlValue> values = new ArrayList<>(List.of(router.required("router-id")));
        values.addAll(router.list("loopbacks"));
        if (values.size() > Values.MAX_ADDRESSES) {
            throw router.required("loopbacks")
                    .error("with the router ID, more than the limit of " + Values.MAX_ADDRESSES);
        }
        return values.stream().map(Values::unicast).distinct().toList();
    }

    private static Map<TreeId, Receive> receive(List<YamlValue> values, Interfaces interfaces) {
        Map<TreeId, Receive> receive = new HashMap<>();
        Distinct distinct = new Distinct();
        for (YamlValue value : values) {
            YamlMapping entry =
                    value.mapping("ingress", "p2mp-id", "tunnel-id", "interfaces", "payload", "ttl", "join-for");
            String idKey = Values.either(entry, "p2mp-id", "tunnel-id");
            boolean pointToPoint = idKey.equals("tunnel-id");
            TreeId tree = new TreeId(
                    Values.unicast(entry.required("ingress")),
                    entry.required(idKey)
                            .longInteger(0, pointToPoint ? HIGHEST_TUNNEL_ID : TunnelReader.HIGHEST_P2MP_ID),
                    pointToPoint);
            distinct.claim(idKey + " " + tree.id() + " from " + tree.ingress(), entry.place());
            receive.put(
                    tree,
                    new Receive(
                            interfaces.names(entry.required("interfaces").list()),
                            TrafficReader.treatment(entry, 0),
                            ListenerReader.joinFor(entry, interfaces)));
        }
        return receive;
    }
}
