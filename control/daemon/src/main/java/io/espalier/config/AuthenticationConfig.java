package io.espalier.config;

import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * RSVP authentication. It names keys, and holds none.
 *
 * @param routers the key chains for messages to and from routers that need not be neighbours, longest prefix first
 * @param handshake whether to challenge a sender before trusting its sequence numbers
 * @param window how many messages may overtake one
 */
public record AuthenticationConfig(Path keyFile, List<Routers> routers, boolean handshake, int window) {
    /** What the INTEGRITY object with the longest digest adds to a message. */
    public static final int OVERHEAD_BYTES = 52;

    private static final int WINDOW = 64;
    private static final int WIDEST_WINDOW = 1024;

    /** The routers that share a key chain. */
    public record Routers(IpPrefix prefix, String keyChain) {}

    static AuthenticationConfig read(YamlValue value) {
        YamlMapping section = value.mapping("key-file", "routers", "handshake", "window");
        Distinct prefixes = new Distinct();
        List<Routers> routers = new ArrayList<>();
        for (YamlValue item : section.list("routers")) {
            YamlMapping entry = item.mapping("prefix", "key-chain");
            routers.add(
                    new Routers(Values.network(entry.required("prefix")), Values.name(entry.required("key-chain"))));
            prefixes.claim("the prefix " + Values.network(entry.required("prefix")), item.place());
        }
        routers.sort(Comparator.comparingInt(each -> -each.prefix().length()));
        return new AuthenticationConfig(
                Values.absolutePath(section.required("key-file")),
                List.copyOf(routers),
                section.get("handshake", YamlValue::flag, true),
                section.get("window", number -> number.integer(1, WIDEST_WINDOW), WINDOW));
    }
}
