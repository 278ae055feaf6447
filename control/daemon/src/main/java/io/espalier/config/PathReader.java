package io.espalier.config;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.RsvpInterface;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Reads a destination with its explicit path, and checks that the path can leave this router. */
final class PathReader {
    /** A label's TTL could not cross more. */
    static final int MAX_HOPS = 255;

    private final Interfaces interfaces;
    private final List<InterfaceConfig> rsvpInterfaces;
    /** Routers that are one hop away although no network holds them. */
    private final Set<IpAddress> adjacent = new HashSet<>();

    PathReader(Interfaces interfaces) {
        this.interfaces = interfaces;
        this.rsvpInterfaces = interfaces.all().stream()
                .filter(port -> port.rsvp().isPresent())
                .toList();
        rsvpInterfaces.forEach(
                port -> port.rsvp().map(RsvpInterface::unnumbered).ifPresent(link -> adjacent.add(link.neighbor())));
    }

    /** Lets later paths begin with the far end of a segment. */
    void addAdjacent(IpAddress router) {
        adjacent.add(router);
    }

    /** Reads the keys {@code to} and {@code path}. */
    Leaf read(YamlMapping mapping, String noun) {
        IpAddress to = destination(mapping.required("to"));
        List<YamlValue> steps = mapping.list("path");
        if (steps.size() > MAX_HOPS) {
            throw mapping.required("path").error("longer than the limit of " + MAX_HOPS + " hops");
        }
        List<Hop> path = new ArrayList<>();
        Set<Hop> seen = new HashSet<>();
        boolean left = false;
        for (YamlValue step : steps) {
            Hop hop = step.isScalar() ? step.as(PathReader::addressHop) : unnumberedHop(step);
            IpAddress address = hop instanceof Hop.Address named ? named.address() : ((Hop.Unnumbered) hop).routerId();
            boolean own = interfaces.isOwn(address);
            Optional<String> fault = !seen.add(hop) || (own && left)
                    ? Optional.of("the path comes back to " + address)
                    : own || left ? Optional.empty() : faultOfFirst(hop, address);
            if (fault.isPresent()) {
                throw step.place().error(noun + " " + to + ": " + fault.get());
            }
            left |= !own;
            path.add(hop);
        }
        return new Leaf(to, path);
    }

    InterfaceConfig rsvpInterface(YamlValue name) {
        return rsvpInterfaces.stream()
                .filter(port -> port.name().equals(name.text()))
                .findFirst()
                .orElseThrow(() -> name.error(
                        quoted(name.text()) + " is no RSVP interface" + Interfaces.networks(rsvpInterfaces)));
    }

    IpAddress destination(YamlValue value) {
        IpAddress to = Values.unicast(value);
        if (interfaces.isOwn(to)) {
            throw value.error(to + " is this router itself");
        }
        if (rsvpInterfaces.isEmpty()) {
            throw value.error(to + " cannot be signalled, since no interface has RSVP; add 'rsvp: {}' to one");
        }
        if (!interfaces.hasAddressLike(to)) {
            throw value.error(
                    to
                            + " cannot be signalled, since this router has no address of that IP version; add one to 'loopbacks'");
        }
        return to;
    }

    private Optional<String> faultOfFirst(Hop hop, IpAddress address) {
        boolean reachable = (hop instanceof Hop.Address named && named.loose())
                || adjacent.contains(address)
                || rsvpInterfaces.stream().anyMatch(port -> port.reaches(address));
        return reachable
                ? Optional.empty()
                : Optional.of(
                        "first hop " + address + " is on no RSVP interface" + Interfaces.networks(rsvpInterfaces));
    }

    private static Hop addressHop(String text) {
        String[] words = text.toLowerCase(Locale.ROOT).split("\\s+", -1);
        boolean qualified = words.length == 2 && (words[0].equals("loose") || words[0].equals("strict"));
        if (words.length > 1 && !qualified) {
            throw new IllegalArgumentException("expected an address, or 'loose' and an address, but found "
                    + quoted(text) + "; is a comma missing?");
        }
        return new Hop.Address(Values.unicast(words[words.length - 1]), words[0].equals("loose"));
    }

    private static Hop unnumberedHop(YamlValue value) {
        YamlMapping hop = value.mapping("router-id", "interface-id");
        return new Hop.Unnumbered(
                Values.unicast(hop.required("router-id")), RsvpReader.interfaceId(hop.required("interface-id")));
    }
}
