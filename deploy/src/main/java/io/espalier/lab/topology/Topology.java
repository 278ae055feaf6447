package io.espalier.lab.topology;

import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.config.yaml.YamlValue;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** What a topology file describes: a network, and the settings of each of its routers. */
public final class Topology {
    private final Network network;
    private final YamlValue defaults;
    private final Map<String, YamlValue> routerSettings;
    private final Map<Attachment, YamlValue> interfaceSettings;

    Topology(
            Network network,
            YamlValue defaults,
            Map<String, YamlValue> routerSettings,
            Map<Attachment, YamlValue> interfaceSettings) {
        this.network = network;
        this.defaults = defaults;
        this.routerSettings = Map.copyOf(routerSettings);
        this.interfaceSettings = Map.copyOf(interfaceSettings);
    }

    public static Topology read(Path file) {
        return parse(SourceText.read(file));
    }

    public static Topology parse(SourceText source) {
        return new TopologyReader(YamlValue.parse(source)).read();
    }

    public Network network() {
        return network;
    }

    /** This topology with other settings under one router's name. */
    public Topology with(String router, String settings) {
        Map<String, YamlValue> changed = new HashMap<>(routerSettings);
        changed.put(router, YamlValue.parse(new SourceText(router, settings)));
        return new Topology(network, defaults, changed, interfaceSettings);
    }

    /**
     * The text of each router's configuration, by the router's name. Each has passed the router's own checks, whose
     * complaints name the line of the topology file.
     */
    public Map<String, String> configurations() {
        Routes routes = new Routes(network);
        Map<String, String> texts = new LinkedHashMap<>();
        for (Node router : network.routers()) {
            YamlValue document = configuration(router, routes);
            RouterConfig.read(document);
            texts.put(router.name(), YamlText.of(document));
        }
        return texts;
    }

    private YamlValue configuration(Node router, Routes routes) {
        YamlValue written = RouterSettings.overlay(defaults, Objects.requireNonNull(routerSettings.get(router.name())));
        RouterSettings settings = new RouterSettings(router, new NodeNames(network, router.name()).resolve(written));
        for (Link link : network.linksOf(router.name())) {
            Attachment end = link.attachmentOf(router.name()).orElseThrow();
            settings.addInterface(end, link.mtu(), Objects.requireNonNull(interfaceSettings.get(end)));
        }
        routes.from(router).forEach(settings::addRoute);
        return settings.document();
    }
}
