package io.espalier.topology;

import io.espalier.config.yaml.Place;
import io.espalier.config.yaml.SourceText;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits GML into brackets, words and strings. */
final class GmlTokens {
    enum Kind {
        OPEN,
        CLOSE,
        WORD,
        STRING,
        END
    }

    record Token(Kind kind, String text, Place place) {}

    private static final Pattern ENTITY = Pattern.compile("&(#[0-9]{1,7}|#[xX]\\p{XDigit}{1,6}|[A-Za-z]{2,8});");
    private static final Map<String, String> NAMED = Map.ofEntries(
            Map.entry("amp", "&"),
            Map.entry("quot", "\""),
            Map.entry("apos", "'"),
            Map.entry("lt", "<"),
            Map.entry("gt", ">"),
            Map.entry("nbsp", " "),
            Map.entry("szlig", "ß"),
            Map.entry("oslash", "ø"),
            Map.entry("Oslash", "Ø"),
            Map.entry("aelig", "æ"),
            Map.entry("AElig", "Æ"),
            Map.entry("eth", "ð"),
            Map.entry("ETH", "Ð"),
            Map.entry("thorn", "þ"),
            Map.entry("THORN", "Þ"));
    /** The combining marks for entities such as "eacute", which are a letter and the name of its accent. */
    private static final Map<String, Integer> ACCENTS = Map.of(
            "grave", 0x300, "acute", 0x301, "circ", 0x302, "tilde", 0x303, "uml", 0x308, "ring", 0x30A, "caron", 0x30C,
            "cedil", 0x327);

    private final String file;
    private final String text;
    private int at;
    private int line = 1;

    GmlTokens(SourceText source) {
        file = source.name();
        text = source.text();
    }

    Token next() {
        skipBlanksAndComments();
        Place place = new Place(file, line);
        if (at == text.length()) {
            return new Token(Kind.END, "", place);
        }
        int start = at;
        return switch (text.charAt(at++)) {
            case '[' -> new Token(Kind.OPEN, "[", place);
            case ']' -> new Token(Kind.CLOSE, "]", place);
            case '"' -> string(place);
            default -> {
                while (at < text.length() && !isBlank(text.charAt(at)) && "[]\"".indexOf(text.charAt(at)) < 0) {
                    at++;
                }
                yield new Token(Kind.WORD, text.substring(start, at), place);
            }
        };
    }

    private Token string(Place place) {
        int end = text.indexOf('"', at);
        if (end < 0) {
            throw place.error("this string has no closing quote");
        }
        String raw = text.substring(at, end);
        line += (int) raw.chars().filter(c -> c == '\n').count();
        at = end + 1;
        String decoded = ENTITY.matcher(raw).replaceAll(entity -> Matcher.quoteReplacement(character(entity.group(1))));
        return new Token(Kind.STRING, decoded, place);
    }

    private void skipBlanksAndComments() {
        boolean comment = false;
        for (; at < text.length(); at++) {
            char c = text.charAt(at);
            comment = c != '\n' && (comment || c == '#');
            if (!comment && !isBlank(c)) {
                return;
            }
            line += c == '\n' ? 1 : 0;
        }
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    /** An entity that is not known stays as it is written. */
    private static String character(String name) {
        String written = "&" + name + ";";
        if (name.startsWith("#")) {
            boolean hexadecimal = !Character.isDigit(name.charAt(1));
            int code = Integer.parseInt(name.substring(hexadecimal ? 2 : 1), hexadecimal ? 16 : 10);
            return Character.isValidCodePoint(code) ? Character.toString(code) : written;
        }
        Integer accent = ACCENTS.get(name.substring(1));
        return accent != null ? name.charAt(0) + Character.toString(accent) : NAMED.getOrDefault(name, written);
    }
}
