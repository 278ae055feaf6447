package io.espalier.lab.topology;

import static io.espalier.text.PlainText.quoted;

import io.espalier.config.yaml.Place;
import java.util.regex.Pattern;

/** What nodes and links may be called. Their names become those of interfaces, namespaces and directories. */
final class Name {
    /** With "to-" before it, this is the longest name that Linux allows an interface. */
    private static final int MAX_LENGTH = 12;

    private static final Pattern WORD = Pattern.compile("[A-Za-z][A-Za-z0-9_-]*");

    private Name() {}

    /** Whether the text can only be meant as a name, and not as an address. */
    static boolean isWord(String text) {
        return WORD.matcher(text).matches();
    }

    static String checked(String text, Place place) {
        if (!isWord(text) || text.length() > MAX_LENGTH) {
            throw place.error(quoted(text) + " cannot be a name; start with a letter, and use up to " + MAX_LENGTH
                    + " letters, digits, '-' and '_'");
        }
        return text;
    }
}
