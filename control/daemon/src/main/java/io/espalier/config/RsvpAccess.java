package io.espalier.config;

import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an interface asks of the RSVP messages that arrive on it.
 *
 * @param keyChain null if they need no signature
 * @param messageLimit the most in a second from each neighbour
 */
public record RsvpAccess(@Nullable String keyChain, int messageLimit) {
    private static final int MESSAGE_LIMIT = 50_000;
    private static final int HIGHEST_MESSAGE_LIMIT = 10_000_000;

    /** @param hasKeys whether the router has a key file */
    static RsvpAccess read(YamlMapping port, boolean hasKeys) {
        Map<String, YamlValue> rsvp = port.optional("rsvp")
                .filter(section -> !section.isScalar())
                .map(YamlValue::entries)
                .orElse(Map.of());
        YamlValue chain = rsvp.get("key-chain");
        YamlValue limit = rsvp.get("message-limit");
        if (chain != null && !hasKeys) {
            throw chain.error("this needs a file of keys; add 'authentication: {key-file: PATH}'");
        }
        return new RsvpAccess(
                chain == null ? null : Values.name(chain),
                limit == null ? MESSAGE_LIMIT : limit.integer(1, HIGHEST_MESSAGE_LIMIT));
    }
}
