package io.espalier.text;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes text safe to print on one line. */
public final class PlainText {
    private static final int LONGEST_QUOTE = 60;

    private PlainText() {}

    /** The text with line breaks, terminal escapes and invisible characters spelled out as {@code \x{1b}}. */
    public static String of(String text) {
        StringBuilder plain = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            if (isVisible(c)) {
                plain.appendCodePoint(c);
            } else {
                plain.append("\\x{").append(Integer.toHexString(c)).append('}');
            }
        });
        return plain.toString();
    }

    /** As {@link #of}, for a line of a file. */
    public static String keepingTabs(String line) {
        return Stream.of(line.split("\t", -1)).map(PlainText::of).collect(Collectors.joining("\t"));
    }

    /** The text in quotes, cut short if it would swamp a message. */
    public static String quoted(String text) {
        return "'" + of(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    /** Whether the character shows as itself and leaves its surroundings alone. */
    public static boolean isVisible(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> true;
        };
    }
}
