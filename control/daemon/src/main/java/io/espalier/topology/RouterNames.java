package io.espalier.topology;

import static io.espalier.text.PlainText.quoted;
import static java.util.Objects.requireNonNull;

import io.espalier.config.yaml.Suggestion;
import io.espalier.text.PlainText;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Gives each node of a file a name of its own, and finds the node that a user means. A node is named by its label; where
 * several have one label, by the label, '#' and the id.
 */
public final class RouterNames {
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
    private static final int MOST_LISTED = 10;

    private final Map<String, String> labels = new LinkedHashMap<>();
    private final Map<String, String> byId = new HashMap<>();
    private final Set<String> names = new LinkedHashSet<>();
    private final Map<String, List<String>> byPlainLabel = new HashMap<>();

    /** @param given each node's label, by its id */
    RouterNames(Map<String, String> given) {
        given.forEach((id, label) -> labels.put(id, composed(label)));
        Map<String, Integer> uses = new HashMap<>();
        labels.values().forEach(label -> uses.merge(label, 1, Integer::sum));
        labels.forEach((id, label) -> {
            String name = label;
            if (uses.getOrDefault(label, 0) > 1) {
                do {
                    name += "#" + id;
                } while (uses.containsKey(name) || names.contains(name));
            }
            names.add(name);
            byId.put(id, name);
        });
    }

    /**
     * The router with this name, or else this id, or else this label in any letter case and without accents.
     *
     * @throws IllegalArgumentException if there is none, or more than one
     */
    public String find(String text) {
        List<String> found = candidates(text);
        if (found.isEmpty()) {
            throw new IllegalArgumentException(
                    "no router is called " + quoted(text) + "; " + Suggestion.among(names, text));
        }
        if (found.size() > 1) {
            throw new IllegalArgumentException(found.size() + " routers are called " + quoted(text) + "; choose among "
                    + found.stream().limit(MOST_LISTED).map(PlainText::quoted).collect(Collectors.joining(", ")));
        }
        return found.get(0);
    }

    /** The routers in a list with commas. A name may hold commas itself, and the longest that fits is taken. */
    public List<String> findAll(String list) {
        List<String> pieces = List.of(list.split(",", -1));
        List<String> found = new ArrayList<>();
        int next = 0;
        while (next < pieces.size()) {
            int end = Math.min(pieces.size(), next + 4);
            while (end > next + 1
                    && candidates(String.join(",", pieces.subList(next, end))).isEmpty()) {
                end--;
            }
            String text = String.join(",", pieces.subList(next, end));
            if (!text.isBlank()) {
                found.add(find(text));
            }
            next = end;
        }
        return found;
    }

    String ofId(String id) {
        return requireNonNull(byId.get(id));
    }

    private List<String> candidates(String typed) {
        String text = composed(typed.strip());
        if (names.contains(text)) {
            return List.of(text);
        }
        String named = byId.getOrDefault(text, text.startsWith("#") ? byId.get(text.substring(1)) : null);
        if (named != null) {
            return List.of(named);
        }
        if (byPlainLabel.isEmpty()) {
            labels.forEach((id, label) -> byPlainLabel
                    .computeIfAbsent(plain(label), unused -> new ArrayList<>())
                    .add(ofId(id)));
        }
        return byPlainLabel.getOrDefault(plain(text), List.of());
    }

    private static String composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    private static String plain(String text) {
        return ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }
}
