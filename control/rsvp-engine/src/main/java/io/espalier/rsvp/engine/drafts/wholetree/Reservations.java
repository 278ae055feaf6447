package io.espalier.rsvp.engine.drafts.wholetree;

import static java.util.Objects.requireNonNull;

import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.Reached;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives each sub-LSP of a branch its share of the one Resv that the next hop sends for them all. */
final class Reservations {
    private Reservations() {}

    /** The Resv states that this makes have no lifetime of their own: they last for as long as the answer does. */
    static void derive(Branch branch, List<SubLsp> subLsps, Outgoing.@Nullable Answer answer) {
        for (SubLsp subLsp : subLsps) {
            OutPath outPath = outPathOf(subLsp, branch);
            List<RecordedHop> route = answer == null ? null : answer.reached.get(subLsp.destination());
            if (answer == null || route == null) {
                subLsp.reserve(null, null);
            } else if (loops(route, branch.lsp().node())) {
                subLsp.refuse(RsvpError.ROUTING_LOOP);
            } else {
                subLsp.reserve(stateOf(outPath, answer), new Reached(subLsp.destination(), route, List.of()));
            }
        }
        if (answer != null) {
            branch.answeredFrom(answer.message.hop().address());
        }
    }

    private static OutPath outPathOf(SubLsp subLsp, Branch branch) {
        OutPath outPath = subLsp.outPath();
        if (outPath == null) {
            PathState path = subLsp.path();
            outPath = path.outPaths().stream()
                    .filter(each -> each.branch().equals(branch))
                    .findFirst()
                    .orElseGet(() -> new OutPath(path, branch, path.group()));
            subLsp.carryIn(outPath);
        }
        return outPath;
    }

    private static ResvState stateOf(OutPath outPath, Outgoing.Answer answer) {
        int label = requireNonNull(answer.flow.label()).value();
        ResvState state = outPath.resvs().isEmpty()
                ? new ResvState(outPath, outPath.branch().neighbor(), label)
                : outPath.resvs().get(0);
        state.setLabel(label);
        state.describe(
                requireNonNull(answer.flow.flowspec()).tokenBucket().maximumPacketSize(), answer.message.others());
        return state;
    }

    private static boolean loops(List<RecordedHop> route, Node node) {
        return route.stream()
                .map(RecordedRoutes::addressOf)
                .anyMatch(address -> address != null && node.isLocal(address));
    }
}
