package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.status.Copy;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** This router's addresses and links, as LSP ping names them. */
record Addresses(RouterConfig config) {
    /** A reply to a loopback address would reach this router's own services. */
    static boolean canBeAnswered(IpAddress source) {
        return !source.isMulticast()
                && !source.isUnspecified()
                && !source.toInetAddress().isLoopbackAddress();
    }

    boolean isOwn(IpAddress address) {
        return all().anyMatch(address::equals);
    }

    boolean isOn(String port, IpAddress address) {
        return named(port).stream().flatMap(Addresses::of).anyMatch(address::equals);
    }

    /** The router ID, if it has one of that IP version. */
    Optional<IpAddress> own(IpFamily family) {
        return all().filter(address -> address.family() == family).findFirst();
    }

    LinkEnd nearEnd(String port, IpAddress router) {
        IpAddress address = named(port).stream()
                .flatMap(Addresses::of)
                .filter(each -> each.family() == router.family())
                .findFirst()
                .orElse(null);
        return new LinkEnd(router, address, index(port).orElse(0));
    }

    Mapping mapping(Copy copy) {
        Optional<Integer> index = index(copy.interfaceName());
        return new Mapping(
                named(copy.interfaceName()).map(port -> port.port().mtu()).orElse(0),
                0,
                new LinkEnd(copy.nextHop(), index.isPresent() ? null : copy.nextHop(), index.orElse(0)),
                ReturnCode.SWITCHED.number(),
                copy.labels().isEmpty() ? List.of(Mapping.IMPLICIT_NULL) : copy.labels());
    }

    private Optional<Integer> index(String port) {
        return named(port)
                .flatMap(InterfaceConfig::rsvp)
                .map(RsvpInterface::unnumbered)
                .map(RsvpInterface.Unnumbered::localId);
    }

    private Optional<InterfaceConfig> named(String port) {
        return config.interfaces().stream()
                .filter(each -> each.name().equals(port))
                .findFirst();
    }

    private Stream<IpAddress> all() {
        return Stream.concat(
                config.loopbacks().stream(), config.interfaces().stream().flatMap(Addresses::of));
    }

    private static Stream<IpAddress> of(InterfaceConfig port) {
        return port.addresses().stream().map(IpPrefix::address);
    }
}
