package io.espalier.config;

import static io.espalier.text.PlainText.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.rsvp.engine.config.LabelRange;
import io.espalier.shm.command.MacAddress;
import io.espalier.text.PlainText;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The kinds of value that several parts of a configuration share. */
final class Values {
    /** On one interface, or on the loopback. */
    static final int MAX_ADDRESSES = 64;

    /** RFC 3209 §4.7.1: a session's name has a length of one byte. */
    private static final int MAX_NAME_BYTES = 255;

    private Values() {}

    static IpAddress unicast(YamlValue value) {
        return value.as(Values::unicast);
    }

    static IpAddress unicast(String text) {
        IpAddress address = IpAddress.parse(text);
        if (address.isMulticast() || address.isUnspecified()) {
            throw new IllegalArgumentException(address + " is not a unicast address");
        }
        return address;
    }

    static Set<IpAddress> unicasts(List<YamlValue> values) {
        return values.stream().map(Values::unicast).collect(Collectors.toUnmodifiableSet());
    }

    static MacAddress unicastMac(YamlValue value) {
        MacAddress mac = value.as(Units::mac);
        if (mac.isMulticast() || mac.equals(MacAddress.NONE)) {
            throw value.error(mac + " is not a unicast address");
        }
        return mac;
    }

    /** A configuration reaches its router as text, so it has no directory for a path to start from. */
    static Path absolutePath(YamlValue value) {
        Path file = value.as(Path::of);
        if (!file.isAbsolute()) {
            throw value.error("give the file's whole path, starting with '/'");
        }
        return file;
    }

    static IpPrefix network(YamlValue value) {
        IpPrefix prefix = value.as(IpPrefix::parse);
        if (!prefix.equals(prefix.network())) {
            throw value.error(prefix + " has bits set beyond its length; did you mean " + prefix.network() + "?");
        }
        return prefix;
    }

    static String name(YamlValue value) {
        String name = value.text();
        if (name.isEmpty() || name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
            throw value.error("a name needs 1 to " + MAX_NAME_BYTES + " bytes");
        }
        if (!name.codePoints().allMatch(PlainText::isVisible)) {
            throw value.error(quoted(name) + " holds a character that cannot be shown");
        }
        return name;
    }

    /** A label that RFC 3032 does not reserve. */
    static int label(YamlValue value) {
        return value.integer(LabelRange.ALL.first(), LabelRange.ALL.last());
    }

    /** The mask for a list of administrative groups, each a bit number. */
    static int adminGroups(YamlValue value) {
        return value.list().stream()
                .mapToInt(group -> 1 << group.integer(0, Integer.SIZE - 1))
                .reduce(0, (a, b) -> a | b);
    }

    /** Which of two keys the mapping has. It must have one and not the other. */
    static String either(YamlMapping mapping, String first, String second) {
        if (mapping.has(first) == mapping.has(second)) {
            throw mapping.error("give '" + first + "' or '" + second + "'" + (mapping.has(first) ? ", not both" : ""));
        }
        return mapping.has(first) ? first : second;
    }
}
