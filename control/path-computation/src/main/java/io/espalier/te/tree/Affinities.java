package io.espalier.te.tree;

/**
 * Masks of administrative groups (RFC 3209 §4.7.4).
 *
 * @param excludeAny a link may have none of these
 * @param includeAny a link must have one of these, unless there are none
 * @param includeAll a link must have all of these
 */
public record Affinities(int excludeAny, int includeAny, int includeAll) {
    public static final Affinities NONE = new Affinities(0, 0, 0);

    public boolean allow(int groups) {
        boolean included = (includeAll & ~groups) == 0 && (includeAny == 0 || (includeAny & groups) != 0);
        return included && (excludeAny & groups) == 0;
    }
}
