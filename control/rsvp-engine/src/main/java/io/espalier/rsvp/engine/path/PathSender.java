package io.espalier.rsvp.engine.path;

import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Derives the Path and PathTear messages of one incoming Path from the places of its leaves. */
public final class PathSender {
    private PathSender() {}

    /** RFC 4875 §5.2.2: each next hop hears of the leaves that are routed through it, and of no others. */
    public static void send(PathState path) {
        Map<Branch, List<SubLsp>> byBranch = new LinkedHashMap<>();
        for (SubLsp subLsp : path.subLsps()) {
            Branch branch = subLsp.branch();
            if (branch != null) {
                byBranch.computeIfAbsent(branch, key -> new ArrayList<>()).add(subLsp);
            }
        }
        tearEmpty(path);
        byBranch.forEach((branch, subLsps) -> new Fragmenter(path, branch).send(subLsps));
        tearEmpty(path);
    }

    private static void tearEmpty(PathState path) {
        for (OutPath outPath : List.copyOf(path.outPaths())) {
            if (outPath.subLsps().isEmpty()) {
                outPath.tear(List.of());
            }
        }
    }
}
