package io.espalier.lab.topology;

import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.config.yaml.YamlValue;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a topology file describes: a network, and the settings of each of its routers. */
public final class Topology {
    private final Network network;
    private final @Nullable Igp igp;
    private final YamlValue defaults;
    private final Map<String, YamlValue> routerSettings;
    private final Map<Attachment, YamlValue> interfaceSettings;

    Topology(
            Network network,
            @Nullable Igp igp,
            YamlValue defaults,
            Map<String, YamlValue> routerSettings,
            Map<Attachment, YamlValue> interfaceSettings) {
        this.network = network;
        this.igp = igp;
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
        return new Topology(network, igp, defaults, changed, interfaceSettings);
    }

    /**
     * The text of each router's configuration, by the router's name. Each has passed the router's own checks, whose
     * complaints name the line of the topology file.
     */
    public Map<String, String> configurations() {
        Map<String, String> texts = new LinkedHashMap<>();
        documents().forEach((router, document) -> {
            RouterConfig.read(document);
            texts.put(router, YamlText.of(document));
        });
        return texts;
    }

    /** The protocol that the routers run in place of static routes, if any. */
    public Optional<Igp> igp() {
        return Optional.ofNullable(igp);
    }

    /** The text of each router's configuration for the IGP's daemon, by the router's name. */
    public Map<String, String> igpConfigurations(Igp protocol) {
        Map<String, String> texts = new LinkedHashMap<>();
        documents()
                .forEach((router, document) -> texts.put(
                        router,
                        protocol.configuration(network, network.node(router).orElseThrow(), document)));
        return texts;
    }

    Map<String, YamlValue> documents() {
        Routes routes = new Routes(network);
        Map<String, YamlValue> documents = new LinkedHashMap<>();
        network.routers().forEach(router -> documents.put(router.name(), configuration(router, routes)));
        return documents;
    }

    private YamlValue configuration(Node router, Routes routes) {
        YamlValue written = RouterSettings.overlay(defaults, Objects.requireNonNull(routerSettings.get(router.name())));
        RouterSettings settings = new RouterSettings(router, new NodeNames(network, router.name()).resolve(written));
        for (Link link : network.linksOf(router.name())) {
            Attachment end = link.attachmentOf(router.name()).orElseThrow();
            settings.addInterface(end, link.mtu(), Objects.requireNonNull(interfaceSettings.get(end)));
        }
        if (igp == null) {
            routes.from(router).forEach(settings::addRoute);
        }
        return settings.document();
    }
}
