package io.espalier.rsvp.engine.path;

import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.message.PathBuilder;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the leaves that one incoming Path sends down one branch among Path messages that fit (RFC 4875 §5.2.3). A
 * leaf stays in its message for as long as it can, since moving it would interrupt it.
 */
final class Fragmenter {
    private final PathState path;
    private final Branch branch;
    private final OutgoingPath outgoing;
    private final Map<OutPath, PathBuilder> builders = new LinkedHashMap<>();
    /** Those whose one leaf fits only without the recorded route. */
    private final Set<OutPath> unrecorded = new HashSet<>();

    private final List<SubLsp> homeless = new ArrayList<>();

    Fragmenter(PathState path, Branch branch) {
        this.path = path;
        this.branch = branch;
        this.outgoing = new OutgoingPath(path, branch);
    }

    void send(List<SubLsp> subLsps) {
        homeless.addAll(SubLsp.among(subLsps, subLsp -> subLsp.outPath() == null));
        for (OutPath outPath : path.outPaths()) {
            if (outPath.branch().equals(branch) && !outPath.subLsps().isEmpty()) {
                rebuild(outPath);
            }
        }
        if (path.lsp().node().isRecovering()) {
            resumeSubGroups();
        }
        if (!homeless.isEmpty() && builders.isEmpty() && branch.outPath(path.group()) == null) {
            keepSubGroupIfOneMessageWillDo();
        }
        homeless.forEach(this::house);
        if (homeless.isEmpty() && builders.size() > 1 && !branch.adjacency().isSingleLeaf()) {
            combineSmallest();
        }
        builders.forEach(this::transmit);
    }

    private void rebuild(OutPath outPath) {
        PathBuilder builder = null;
        for (SubLsp subLsp : List.copyOf(outPath.subLsps())) {
            if (builder == null) {
                builder = begin(outPath, subLsp);
            } else if (!join(builder, subLsp)) {
                subLsp.carryIn(null);
                homeless.add(subLsp);
            }
        }
    }

    /** After a restart, leaves go in the messages in which the next hop still has them. */
    private void resumeSubGroups() {
        Map<SubGroup, List<SubLsp>> former = new LinkedHashMap<>();
        for (SubLsp subLsp : homeless) {
            for (Extension extension : path.lsp().trees().extensions()) {
                SubGroup group = extension.formerSubGroup(subLsp);
                if (group != null) {
                    former.computeIfAbsent(group, key -> new ArrayList<>()).add(subLsp);
                }
            }
        }
        former.forEach((group, subLsps) -> {
            PathBuilder builder = outgoing.holding(group, subLsps);
            if (builder != null && path.lsp().takeSubGroup(group, branch)) {
                OutPath outPath = new OutPath(path, branch, group);
                subLsps.forEach(subLsp -> subLsp.carryIn(outPath));
                homeless.removeAll(subLsps);
                builders.put(outPath, builder);
            }
        });
    }

    private void keepSubGroupIfOneMessageWillDo() {
        PathBuilder whole = outgoing.holding(path.group(), homeless);
        if (whole != null || homeless.size() == 1) {
            OutPath outPath = new OutPath(path, branch, path.group());
            homeless.forEach(subLsp -> subLsp.carryIn(outPath));
            homeless.clear();
            if (whole != null) {
                builders.put(outPath, whole);
            } else {
                rebuild(outPath);
            }
        }
    }

    private void house(SubLsp subLsp) {
        for (Map.Entry<OutPath, PathBuilder> open : builders.entrySet()) {
            if (!isLeaving(open.getKey()) && !unrecorded.contains(open.getKey()) && join(open.getValue(), subLsp)) {
                subLsp.carryIn(open.getKey());
                return;
            }
        }
        SubGroup own = path.lsp().id().isPointToPoint() ? null : path.lsp().newSubGroup();
        if (own == null) {
            subLsp.refuse(SystemErrors.NO_SUB_GROUP);
        } else {
            OutPath outPath = new OutPath(path, branch, own);
            subLsp.carryIn(outPath);
            begin(outPath, subLsp);
        }
    }

    /** Starts a message with its first leaf, or refuses the leaf if it cannot be made to fit. */
    private @Nullable PathBuilder begin(OutPath outPath, SubLsp first) {
        PathBuilder builder = outgoing.holding(outPath.group(), List.of(first));
        if (builder == null) {
            // RFC 3209 §4.4.3: the recorded route gives way.
            builder = outgoing.builder(outPath.group(), false);
            if (!OutgoingPath.add(builder, first)) {
                path.lsp().node().count(Counter.DROPPED_TOO_BIG);
                first.refuse(SystemErrors.TOO_BIG);
                return null;
            }
            unrecorded.add(outPath);
        }
        builders.put(outPath, builder);
        return builder;
    }

    private boolean join(PathBuilder builder, SubLsp subLsp) {
        return !branch.adjacency().isSingleLeaf() && OutgoingPath.add(builder, subLsp);
    }

    /** RFC 4875 §10.2: the leaves are listed in both messages until the one that takes them over is answered. */
    private void combineSmallest() {
        if (builders.keySet().stream().anyMatch(Fragmenter::isLeaving)) {
            return;
        }
        List<OutPath> bySize = builders.keySet().stream()
                .filter(outPath -> outPath.subLsps().stream().allMatch(SubLsp::isReserved))
                .sorted(Comparator.comparingInt(outPath -> outPath.subLsps().size()))
                .toList();
        if (bySize.size() < 2) {
            return;
        }
        List<SubLsp> moving = bySize.get(0).subLsps();
        OutPath target = bySize.get(1);
        PathBuilder combined = outgoing.holding(
                target.group(),
                Stream.concat(target.subLsps().stream(), moving.stream()).toList());
        if (combined != null) {
            moving.forEach(subLsp -> subLsp.alsoCarryIn(target));
            builders.put(target, combined);
        }
    }

    private static boolean isLeaving(OutPath outPath) {
        return outPath.subLsps().stream()
                .anyMatch(subLsp -> subLsp.nextOutPath() != null && outPath.equals(subLsp.outPath()));
    }

    private void transmit(OutPath outPath, PathBuilder builder) {
        if (outPath.subLsps().isEmpty()) {
            return;
        }
        outPath.send(outgoing.envelope(outPath.subLsps().get(0).destination()), builder.build());
        if (outPath.noteTooFullToRecord(unrecorded.contains(outPath))) {
            PathErrors.advise(path, List.copyOf(outPath.subLsps()), RsvpError.RRO_TOO_LARGE);
        }
    }
}
