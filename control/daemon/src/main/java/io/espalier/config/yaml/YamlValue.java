package io.espalier.config.yaml;

import static io.espalier.text.PlainText.quoted;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML file. The reader says what it expects, and anything else is a {@link BadInputException} that names
 * the place. Scalars are text until then, so a name such as {@code no} stays a name.
 */
public final class YamlValue {
    sealed interface Content {}

    record Nothing() implements Content {}

    record Scalar(String text) implements Content {}

    record Items(List<YamlValue> items) implements Content {}

    record Entries(Map<String, YamlValue> entries) implements Content {}

    private static final int MAX_SCALAR_LENGTH = 1024;
    private static final Pattern DECIMAL = Pattern.compile("[-+]?[0-9]+");
    private static final Pattern HEXADECIMAL = Pattern.compile("0[xX][0-9a-fA-F]+");

    private final String name;
    private final Place keyPlace;
    private final Place place;
    private final Content content;

    YamlValue(String name, Place keyPlace, Place place, Content content) {
        this.name = name;
        this.keyPlace = keyPlace;
        this.place = place;
        this.content = content;
    }

    /** The one document in the text. */
    public static YamlValue parse(SourceText source) {
        return new YamlParser(source).parse();
    }

    public Place place() {
        return place;
    }

    /** A complaint about this value, which the message introduces by its key. */
    public BadInputException error(String cause) {
        return place.error(name + ": " + cause);
    }

    public boolean isEmpty() {
        return content instanceof Nothing;
    }

    public boolean isScalar() {
        return content instanceof Scalar;
    }

    public boolean isList() {
        return content instanceof Items;
    }

    public String text() {
        if (!(content instanceof Scalar scalar)) {
            throw expected("a single value");
        }
        if (scalar.text().length() > MAX_SCALAR_LENGTH) {
            throw error("longer than the limit of " + MAX_SCALAR_LENGTH + " characters");
        }
        return scalar.text().strip();
    }

    /** The text as the parser reads it. The message of its {@link IllegalArgumentException} becomes the cause. */
    public <T> T as(Function<String, T> parser) {
        String text = text();
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    public int integer(int min, int max) {
        return (int) longInteger(min, max);
    }

    public long longInteger(long min, long max) {
        String text = text();
        boolean hexadecimal = HEXADECIMAL.matcher(text).matches();
        if (hexadecimal || DECIMAL.matcher(text).matches()) {
            BigInteger number = hexadecimal ? new BigInteger(text.substring(2), 16) : new BigInteger(text);
            if (number.bitLength() < Long.SIZE && number.longValue() >= min && number.longValue() <= max) {
                return number.longValue();
            }
        }
        throw expected("a whole number from " + min + " to " + max);
    }

    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw expected("true or false");
        };
    }

    /** The constant whose name, in kebab case, is this text in any letter case. */
    public <E extends Enum<E>> E choice(Class<E> type) {
        E[] constants = type.getEnumConstants();
        List<String> words = Arrays.stream(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        int index = words.indexOf(text().toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw expected("one of " + String.join(", ", words));
        }
        return constants[index];
    }

    /** The items of a list. An empty value is an empty list. */
    public List<YamlValue> list() {
        if (content instanceof Items list) {
            return list.items();
        }
        if (isEmpty()) {
            return List.of();
        }
        throw expected("a list, in [brackets] or with a dash before each item");
    }

    /** The entries of a mapping whose keys the user chooses, in the file's order. An empty value has none. */
    public Map<String, YamlValue> entries() {
        if (content instanceof Entries mapping) {
            return Collections.unmodifiableMap(mapping.entries());
        }
        if (isEmpty()) {
            return Map.of();
        }
        throw expected("keys with values, such as {key: value}");
    }

    /** A mapping that may have only these keys. */
    public YamlMapping mapping(String... keys) {
        return new YamlMapping(this, List.of(keys));
    }

    /** This value as strings, lists, maps and nulls, to be written out again. */
    public @Nullable Object plain() {
        if (content instanceof Scalar scalar) {
            return scalar.text();
        }
        if (content instanceof Items list) {
            return list.items().stream().map(YamlValue::plain).toList();
        }
        if (isEmpty()) {
            return null;
        }
        Map<String, @Nullable Object> plain = new LinkedHashMap<>();
        entries().forEach((key, value) -> plain.put(key, value.plain()));
        return plain;
    }

    /** Where this value's key stands. */
    public Place keyPlace() {
        return keyPlace;
    }

    YamlValue renamed(String key, Place at) {
        return new YamlValue(key, at, isEmpty() ? at : place, content);
    }

    private BadInputException expected(String what) {
        String found = content instanceof Scalar scalar
                ? quoted(scalar.text())
                : isEmpty() ? "nothing" : isList() ? "a list" : "keys with values";
        return error("expected " + what + ", but found " + found);
    }
}
