package io.espalier.guard;

import static io.espalier.text.PlainText.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Place;
import io.espalier.config.yaml.SourceText;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the file of keys. A complaint names a line and what was expected there, and never repeats what is there. */
public final class KeyFile {
    private static final long HIGHEST_ID = (1L << 48) - 1;
    private static final long MAX_BYTES = 1 << 20;
    private static final int MOST_KEYS = 64;
    private static final Pattern LINE = Pattern.compile(":([0-9]+):");
    private static final String TIME = "a time with its zone, such as 2027-01-31T12:00:00Z";

    private KeyFile() {}

    /** Checks the file that a configuration names, if it names one, and that it has every chain that is used. */
    public static void check(RouterConfig config) {
        read(config);
    }

    /** The chains that the configuration uses. */
    static Map<String, KeyChain> read(RouterConfig config) {
        return config.authentication()
                .map(section -> read(section.keyFile(), config.keyChains()))
                .orElse(Map.of());
    }

    private static Map<String, KeyChain> read(Path file, Set<String> used) {
        requirePrivate(file);
        Map<String, KeyChain> chains = new HashMap<>();
        expect(parse(SourceText.read(file)), "the names of key chains, each with a list of keys", YamlValue::entries)
                .forEach((name, keys) -> chains.put(name, chain(name, keys)));
        for (String name : used) {
            if (!chains.containsKey(name)) {
                throw new BadInputException(
                        file + ": there is no key chain " + quoted(name) + ", which the configuration uses");
            }
        }
        chains.keySet().retainAll(used);
        return chains;
    }

    private static void requirePrivate(Path file) {
        PosixFileAttributes attributes;
        try {
            attributes = Files.readAttributes(file, PosixFileAttributes.class);
        } catch (IOException e) {
            throw new BadInputException(
                    file + (e instanceof NoSuchFileException ? ": no such file" : ": this user may not read it"));
        }
        if (!attributes.isRegularFile() || attributes.size() > MAX_BYTES) {
            throw new BadInputException(file + ": a key file must be a plain file of at most 1 MiB");
        }
        if (!PosixFilePermissions.toString(attributes.permissions()).endsWith("------")) {
            throw new BadInputException(file + ": other users may open this file of keys; close it with 'chmod 600'");
        }
    }

    private static YamlValue parse(SourceText source) {
        try {
            return YamlValue.parse(source);
        } catch (BadInputException e) {
            Matcher line = LINE.matcher(String.valueOf(e.getMessage()));
            throw new Place(source.name(), line.find() ? Integer.parseInt(line.group(1)) : 1)
                    .error("not valid YAML, or empty; check the indentation, and put each secret in quotes");
        }
    }

    private static KeyChain chain(String name, YamlValue value) {
        List<YamlValue> items = expect(value, "a list of keys", YamlValue::list);
        if (items.isEmpty() || items.size() > MOST_KEYS) {
            throw value.place().error("a key chain needs from 1 to " + MOST_KEYS + " keys");
        }
        Map<Key.Name, Key> keys = new LinkedHashMap<>();
        for (YamlValue item : items) {
            Key key = key(name, item);
            if (keys.put(key.name(), key) != null) {
                throw item.place().error("an earlier key of this chain has the same id");
            }
        }
        return new KeyChain(List.copyOf(keys.values()));
    }

    private static Key key(String chain, YamlValue item) {
        YamlMapping key = expect(
                item,
                "a key, with only id, algorithm, secret or secret-hex, start, send-from and end",
                value -> value.mapping("id", "algorithm", "secret", "secret-hex", "start", "send-from", "end"));
        if (!key.has("id") || !key.has("algorithm") || key.has("secret") == key.has("secret-hex")) {
            throw item.place().error("a key needs an 'id', an 'algorithm', and either 'secret' or 'secret-hex'");
        }
        byte[] secret = key.has("secret")
                ? expect(
                        key.required("secret"),
                        "the secret as text",
                        value -> value.text().getBytes(UTF_8))
                : expect(
                        key.required("secret-hex"),
                        "pairs of hexadecimal digits",
                        value -> value.as(HexFormat.of()::parseHex));
        if (secret.length == 0) {
            throw item.place().error("the secret is empty");
        }
        Instant start = key.get("start", KeyFile::time, Instant.MIN);
        Key.Lifetime lifetime = new Key.Lifetime(
                start, key.get("send-from", KeyFile::time, start), key.get("end", KeyFile::time, Instant.MAX));
        if (!lifetime.holds(lifetime.sendFrom())) {
            throw item.place().error("the times must be in the order 'start', 'send-from', 'end'");
        }
        return new Key(
                new Key.Name(
                        chain,
                        expect(
                                key.required("id"),
                                "an id from 0 to " + HIGHEST_ID,
                                id -> id.longInteger(0, HIGHEST_ID))),
                expect(
                        key.required("algorithm"),
                        "hmac-sha-256 or hmac-md5",
                        value -> value.choice(Key.Algorithm.class)),
                secret,
                lifetime);
    }

    private static Instant time(YamlValue value) {
        return expect(
                value,
                TIME,
                text -> OffsetDateTime.parse(text.text().replace(' ', 'T')).toInstant());
    }

    /** The YAML reader's own complaints quote the text, so they are dropped, cause and all. */
    private static <T> T expect(YamlValue value, String what, Function<YamlValue, T> reader) {
        try {
            return reader.apply(value);
        } catch (BadInputException | DateTimeParseException e) {
            throw value.place().error("expected " + what);
        }
    }
}
