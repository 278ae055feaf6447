package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.SourceText;
import io.espalier.config.yaml.YamlValue;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.config.Segment;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A whole configuration, checked.
 *
 * @param loopbacks the router ID, then the router's other addresses that belong to no interface
 */
public record RouterConfig(
        List<IpAddress> loopbacks,
        FastPathSettings fastPath,
        RsvpOptions rsvp,
        Optional<TeConfig> te,
        Optional<WebSettings> web,
        Optional<AuthenticationConfig> authentication,
        List<InterfaceConfig> interfaces,
        List<StaticRoute> routes,
        List<TunnelConfig> tunnels,
        List<Segment> segments,
        List<Bypass> bypasses,
        Map<TreeId, Receive> receive,
        List<StaticLsp> staticLsps) {

    /** Reads and checks a file. The first fault is a {@link io.espalier.config.yaml.BadInputException}. */
    public static RouterConfig read(SourceText source) {
        return read(YamlValue.parse(source));
    }

    public static RouterConfig read(YamlValue value) {
        return RouterReader.read(value);
    }

    public IpAddress routerId() {
        return loopbacks.get(0);
    }

    /** Those on the loopback, the router ID first, and then those of the interfaces. */
    public Stream<IpAddress> ownAddresses() {
        return Stream.concat(
                loopbacks.stream(),
                interfaces.stream().flatMap(port -> port.addresses().stream()).map(IpPrefix::address));
    }

    /** The names of the key chains that are used. */
    public Set<String> keyChains() {
        return Stream.concat(
                        interfaces.stream()
                                .flatMap(port -> Stream.ofNullable(port.access().keyChain())),
                        authentication.stream()
                                .flatMap(section -> section.routers().stream())
                                .map(AuthenticationConfig.Routers::keyChain))
                .collect(Collectors.toSet());
    }

    /** Whether Linux is to run IPv6 on the interface. Where it is not, the host sends no IPv6 chatter there. */
    public boolean speaksIpv6(InterfaceConfig port) {
        boolean borrowsLoopback = port.addresses().isEmpty() && port.rsvp().isPresent();
        Stream<IpAddress> addresses =
                borrowsLoopback ? loopbacks.stream() : port.addresses().stream().map(IpPrefix::address);
        return addresses.anyMatch(address -> !address.isIpv4());
    }

    public Set<Integer> staticLabels() {
        return staticLsps.stream()
                .map(StaticLsp::inLabel)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
    }

    /** The part that concerns signalling, with the paths that {@code routing} gives each tunnel. */
    public EngineConfig forEngine(Set<Integer> reservedLabels, UnaryOperator<Tunnel> routing) {
        Stream<IpAddress> withoutRsvp = interfaces.stream()
                .filter(port -> port.rsvp().isEmpty())
                .flatMap(port -> port.addresses().stream().map(IpPrefix::address));
        return EngineConfig.builder(routerId())
                .otherAddresses(
                        Stream.concat(loopbacks.stream().skip(1), withoutRsvp).toList())
                .options(rsvp)
                .interfaces(interfaces.stream()
                        .flatMap(port -> port.rsvp().stream())
                        .toList())
                .tunnels(tunnels.stream().map(TunnelConfig::tunnel).map(routing).toList())
                .segments(segments)
                .bypasses(bypasses)
                .reservedLabels(reservedLabels)
                .build();
    }

    /** What it holds, in a few words. */
    public String summary() {
        int leaves =
                tunnels.stream().mapToInt(each -> each.tunnel().leaves().size()).sum();
        return "router " + routerId() + ", " + count(interfaces.size(), "interface", "interfaces") + ", "
                + count(tunnels.size(), "tunnel", "tunnels") + " with " + count(leaves, "leaf", "leaves") + ", "
                + count(receive.size(), "tree", "trees") + " to receive, "
                + count(staticLsps.size(), "static LSP", "static LSPs");
    }

    private static String count(int number, String one, String many) {
        return number + " " + (number == 1 ? one : many);
    }
}
