package io.espalier.rsvp.engine.gmpls;

import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LabelSet;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.PathAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The labels that the LABEL_SET objects of one Path allow (RFC 3473 §2.6.1). */
final class AcceptableLabels {
    private record Range(int first, int last) {}

    private final List<Range> included = new ArrayList<>();
    private final List<Range> excluded = new ArrayList<>();
    private boolean wellFormed = true;

    private AcceptableLabels() {}

    /** Null if the Path has no LABEL_SET. */
    static @Nullable AcceptableLabels of(PathAttributes attributes) {
        if (attributes.find(LabelSet.class) == null) {
            return null;
        }
        AcceptableLabels labels = new AcceptableLabels();
        for (RsvpObject object : attributes.others()) {
            if (object instanceof LabelSet set) {
                labels.add(set);
            }
        }
        if (labels.included.isEmpty()) {
            labels.included.add(new Range(0, Label.MAX));
        }
        labels.included.sort(Comparator.comparingInt(Range::first));
        labels.excluded.sort(Comparator.comparingInt(Range::first));
        return labels;
    }

    /** The lowest acceptable label at or above the given one, or a negative number. */
    int from(int lowest) {
        if (!wellFormed) {
            return -1;
        }
        int label = lowest;
        int nextExcluded = 0;
        for (Range range : included) {
            label = Math.max(label, range.first());
            while (nextExcluded < excluded.size() && excluded.get(nextExcluded).first() <= label) {
                label = Math.max(label, excluded.get(nextExcluded++).last() + 1);
            }
            if (label <= range.last()) {
                return label;
            }
        }
        return -1;
    }

    private void add(LabelSet set) {
        List<Integer> labels = set.labels();
        boolean includes = set.action() == LabelSet.INCLUSIVE_LIST || set.action() == LabelSet.INCLUSIVE_RANGE;
        List<Range> ranges = includes ? included : excluded;
        if (labels.isEmpty()
                || set.action() > LabelSet.EXCLUSIVE_RANGE
                || labels.stream().anyMatch(label -> label < 0 || label > Label.MAX)) {
            wellFormed = false;
        } else if (set.action() < LabelSet.INCLUSIVE_RANGE) {
            labels.forEach(label -> ranges.add(new Range(label, label)));
        } else if (labels.size() == 2) {
            // RFC 3471 §3.5.1: zero leaves that end of a range open.
            ranges.add(new Range(labels.get(0), labels.get(1) == 0 ? Label.MAX : labels.get(1)));
        } else {
            wellFormed = false;
        }
    }
}
