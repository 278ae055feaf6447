package io.espalier.journal;

import java.time.Instant;
import java.util.Map;

/**
 * Something that an operator may want to look back on.
 *
 * @param kind a kebab-case word, such as {@code leaf-up}
 * @param text the whole of it in a sentence
 * @param details the same for programs, by kebab-case key
 */
public record Event(Instant time, String kind, String text, Map<String, Object> details) {
    public static Event now(String kind, String text, Map<String, Object> details) {
        return new Event(Instant.now(), kind, text, details);
    }
}
