package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.Octets;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * The display name in a {@link SessionAttribute}. Neighbours send any bytes, and some pad more than they need to, so
 * the field is kept as it came.
 *
 * @param length how many bytes of the field are the name
 * @param field the name with its padding
 */
public record SessionName(int length, Octets field) {
    public SessionName {
        Fields.requireUnsigned("the length of a session name", length, 8);
        Fields.requireWholeWords("a session name", field.length());
        if (length > field.length()) {
            throw new IllegalArgumentException("a session name cannot be longer than its field");
        }
    }

    /**
     * The name that this text spells in UTF-8.
     *
     * @throws IllegalArgumentException if the text takes more than 255 bytes in UTF-8
     */
    public static SessionName of(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return new SessionName(bytes.length, Octets.copyOf(Arrays.copyOf(bytes, Fields.padded(bytes.length))));
    }

    /** The name as UTF-8, without trailing NULs. It may hold control characters: escape it before showing it. */
    public String text() {
        byte[] bytes = field.toBytes();
        int end = length;
        while (end > 0 && bytes[end - 1] == 0) {
            end--;
        }
        return new String(bytes, 0, end, StandardCharsets.UTF_8);
    }
}
