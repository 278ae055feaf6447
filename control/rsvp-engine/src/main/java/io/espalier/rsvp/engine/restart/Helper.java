package io.espalier.rsvp.engine.restart;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.RecoveryLabel;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.message.PathBuilder;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reminds a neighbour that has restarted of the state that the two share (RFC 3473 §9.5.3, RFC 5063 §4.5.1). */
final class Helper {
    private final Trees trees;
    private final Node node;
    private final Map<Neighbor, Reminder> reminders = new HashMap<>();

    Helper(Trees trees) {
        this.trees = trees;
        this.node = trees.node();
    }

    void help(Neighbor neighbor, Duration recoveryTime, boolean wantsRecoveryPaths) {
        neighbor.sustain(recoveryTime.toNanos());
        Reminder reminder = new Reminder(neighbor, recoveryTime, wantsRecoveryPaths);
        for (Lsp lsp : trees.all()) {
            for (PathState path : lsp.paths()) {
                for (OutPath outPath : path.outPaths()) {
                    if (outPath.branch().neighbor().equals(neighbor)
                            && !outPath.resvs().isEmpty()) {
                        outPath.remind(
                                recoveryLabel(path, outPath.resvs().get(0).label()));
                    }
                }
                if (isFrom(path, neighbor) && !path.outResvs().isEmpty()) {
                    path.outResvs().forEach(resv -> resv.transmission().suspend());
                    reminder.paths.add(path);
                }
            }
        }
        Reminder earlier = reminders.put(neighbor, reminder);
        if (earlier != null) {
            node.timers().cancel(earlier);
        }
        reminder.expire();
        neighbor.restateAll();
    }

    private static boolean isFrom(PathState path, Neighbor neighbor) {
        return path.heard() != null && path.heard().isFrom(neighbor);
    }

    private static RecoveryLabel recoveryLabel(PathState path, int label) {
        return new RecoveryLabel(
                new Label(label, path.attributes().labelRequest() instanceof LabelRequest.Generalized));
    }

    /** The Path as it came, with the RSVP_HOP and the label of the Resv that answered it. */
    private static RsvpMessage recoveryPath(PathState path, Inbound previous, Inlet inlet) {
        PathMessage common = new PathMessage(
                path.signalledAs(),
                path.group(),
                previous.hop(path.upstreamHandle()),
                path.lsp().node().timeValues(),
                path.attributes(),
                null,
                List.of());
        PathBuilder builder = new PathBuilder(common, previous.neighbor().room() - PathBuilder.RECOVERY_LABEL_LENGTH);
        for (SubLsp subLsp : path.subLsps()) {
            List<ExplicitHop> route = subLsp.descriptor().route();
            builder.add(
                    subLsp.destination(),
                    route == null || route.isEmpty() ? List.of(ExplicitHop.loose(subLsp.destination())) : route);
        }
        RsvpMessage message = PathBuilder.withRecoveryLabel(builder.build(), recoveryLabel(path, inlet.label()));
        return new RsvpMessage(MessageType.RECOVERY_PATH, 0, message.sendTtl(), message.objects());
    }

    /** The Paths that one neighbour has not sent again yet. Their Resv messages wait for them. */
    private final class Reminder extends Timer {
        private final Neighbor neighbor;
        private final long endNs;
        private final boolean sendsRecoveryPaths;
        private final List<PathState> paths = new ArrayList<>();
        private long gapNs;
        private boolean first = true;

        Reminder(Neighbor neighbor, Duration recoveryTime, boolean sendsRecoveryPaths) {
            this.neighbor = neighbor;
            this.endNs = node.nowNs() + recoveryTime.toNanos();
            this.sendsRecoveryPaths = sendsRecoveryPaths;
            this.gapNs = Math.min(Duration.ofSeconds(1).toNanos(), recoveryTime.toNanos() / 16) + 1;
        }

        @Override
        protected void expire() {
            paths.removeIf(path -> path.outResvs().stream()
                    .noneMatch(resv -> resv.transmission().isSuspended()));
            long leftNs = endNs - node.nowNs();
            if (leftNs <= 0 || paths.isEmpty()) {
                paths.forEach(path ->
                        path.outResvs().forEach(resv -> resv.transmission().resume()));
                reminders.remove(neighbor);
                return;
            }
            if (sendsRecoveryPaths && (first || !neighbor.hasBacklog())) {
                for (PathState path : paths) {
                    Inbound previous = path.previous();
                    Inlet inlet = path.upstream().inlet();
                    if (previous != null && inlet != null) {
                        neighbor.send(recoveryPath(path, previous, inlet));
                    }
                }
            }
            node.timers().set(this, Math.min(gapNs, leftNs));
            gapNs *= 2;
            first = false;
        }
    }
}
