package io.espalier.config.yaml;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** What to say about a word that is not one of the known ones. */
public final class Suggestion {
    private static final int MOST_LISTED = 20;

    private Suggestion() {}

    /** "did you mean 'x'?" if one known word is close, and otherwise the choices. */
    public static String among(Collection<String> known, String word) {
        String typed = word.toLowerCase(Locale.ROOT);
        return known.stream()
                .min(Comparator.comparingInt(candidate -> editDistance(typed, candidate)))
                .filter(nearest -> editDistance(typed, nearest) <= Math.max(1, (nearest.length() + 2) / 3))
                .map(nearest -> "did you mean '" + nearest + "'?")
                .orElseGet(() -> known.isEmpty()
                        ? "there are none to choose from"
                        : "the choices are "
                                + String.join(
                                        ", ", known.stream().limit(MOST_LISTED).toList()));
    }

    private static int editDistance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}
