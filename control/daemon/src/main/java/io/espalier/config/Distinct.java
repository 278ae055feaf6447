package io.espalier.config;

import io.espalier.config.yaml.Place;
import java.util.HashMap;
import java.util.Map;

/** Refuses a thing that is given twice, and names both lines. */
final class Distinct {
    private final Map<String, Place> seen = new HashMap<>();

    /** @param thing the words that both identify and describe it, such as {@code "P2MP ID 7"} */
    void claim(String thing, Place place) {
        Place first = seen.putIfAbsent(thing, place);
        if (first != null) {
            throw place.error(thing + " is given twice; the first is on line " + first.line());
        }
    }
}
