package io.espalier.commit;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import com.github.difflib.patch.AbstractDelta;
import com.github.difflib.patch.ChangeDelta;
import com.github.difflib.patch.Chunk;
import com.github.difflib.patch.Patch;
import java.util.List;

/** What changes between two texts, as the hunks of a unified diff. */
final class Difference {
    /** Matching lines costs the square of their number. A longer stretch of changes is shown as replaced whole. */
    private static final int MOST_MATCHED_LINES = 3000;

    private static final int CONTEXT_LINES = 2;
    private static final int HEADING_LINES = 2;

    private Difference() {}

    static List<String> between(String before, String after) {
        List<String> old = before.lines().toList();
        List<String> fresh = after.lines().toList();
        int shorter = Math.min(old.size(), fresh.size());
        int head = 0;
        while (head < shorter && old.get(head).equals(fresh.get(head))) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter && old.get(old.size() - 1 - tail).equals(fresh.get(fresh.size() - 1 - tail))) {
            tail++;
        }
        List<String> removed = old.subList(head, old.size() - tail);
        List<String> added = fresh.subList(head, fresh.size() - tail);
        if (removed.isEmpty() && added.isEmpty()) {
            return List.of();
        }
        Patch<String> patch = new Patch<>();
        if (removed.size() + added.size() > MOST_MATCHED_LINES) {
            patch.addDelta(new ChangeDelta<>(new Chunk<>(head, removed), new Chunk<>(head, added)));
        } else {
            for (AbstractDelta<String> delta : DiffUtils.diff(removed, added).getDeltas()) {
                patch.addDelta(delta.withChunks(moved(delta.getSource(), head), moved(delta.getTarget(), head)));
            }
        }
        List<String> lines = UnifiedDiffUtils.generateUnifiedDiff("before", "after", old, patch, CONTEXT_LINES);
        return lines.subList(HEADING_LINES, lines.size());
    }

    private static Chunk<String> moved(Chunk<String> chunk, int lines) {
        return new Chunk<>(chunk.getPosition() + lines, chunk.getLines());
    }
}
