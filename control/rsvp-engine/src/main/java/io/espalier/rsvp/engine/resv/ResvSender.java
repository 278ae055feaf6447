package io.espalier.rsvp.engine.resv;

import static java.util.Objects.requireNonNull;

import io.espalier.rsvp.codec.EncodedMessage;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.engine.message.Echoes;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.OutResv;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Derives the Resv and ResvTear messages for one incoming Path from the leaves that are up. They share one message if
 * they fit (RFC 4875 §6.2); if not, each stays in the message that it was first listed in.
 */
public final class ResvSender {
    /** RFC 4875 §6.2.1. */
    private static final long THROTTLE_NS = Duration.ofSeconds(30).toNanos();

    private final Node node;
    private final Set<PathState> throttled = new HashSet<>();

    public ResvSender(Node node) {
        this.node = node;
    }

    public void send(PathState path, Inbound previous) {
        Set<SubLsp> unlisted = new LinkedHashSet<>();
        for (SubLsp subLsp : path.subLsps()) {
            if (subLsp.isUp()) {
                unlisted.add(subLsp);
            }
        }
        if (unlisted.isEmpty() && path.outResvs().isEmpty()) {
            return;
        }
        List<OutResv> old = List.copyOf(path.outResvs());
        List<List<SubLsp>> kept = new ArrayList<>();
        old.forEach(resv -> kept.add(SubLsp.among(resv.subLsps(), unlisted::remove)));
        if (!unlisted.isEmpty() && isHeldBack(path)) {
            path.upstream().hold(path);
            unlisted.clear();
        }
        path.outResvs().clear();
        boolean torn = tearEmpty(old, kept);
        if (unlisted.isEmpty() && kept.stream().allMatch(List::isEmpty)) {
            return;
        }
        OutgoingResv outgoing = new OutgoingResv(
                path, previous, requireNonNull(path.upstream().inlet()).label());
        for (int index = 0; index < old.size(); index++) {
            if (!kept.get(index).isEmpty()) {
                List<SubLsp> taken = new ArrayList<>();
                RsvpMessage message = fill(outgoing, kept.get(index), unlisted, taken);
                path.outResvs().add(update(path, old.get(index), message, taken));
            }
        }
        if (torn) {
            // A router that reads a ResvTear as being for the whole sub-group must hear of the rest again.
            path.outResvs().forEach(resv -> resv.transmission().restate());
        }
        Neighbor neighbor = previous.neighbor();
        while (!unlisted.isEmpty()) {
            List<SubLsp> taken = new ArrayList<>();
            RsvpMessage message = fill(outgoing, List.of(), unlisted, taken);
            path.outResvs()
                    .add(new OutResv(neighbor.advertise(neighbor.direct(), message), List.copyOf(taken), node.nowNs()));
        }
    }

    private static boolean isHeldBack(PathState path) {
        for (Extension extension : path.lsp().trees().extensions()) {
            if (extension.holdsBack(path)) {
                return true;
            }
        }
        return false;
    }

    private static boolean tearEmpty(List<OutResv> old, List<List<SubLsp>> kept) {
        boolean torn = false;
        for (int index = 0; index < old.size(); index++) {
            if (kept.get(index).isEmpty()) {
                Transmission transmission = old.get(index).transmission();
                transmission.tear(Echoes.tear(transmission.message(), List.of()));
                torn = true;
            }
        }
        return torn;
    }

    /** Builds a message of the leaves that it had and then of unlisted ones. Those that do not fit become unlisted. */
    private static RsvpMessage fill(OutgoingResv outgoing, List<SubLsp> had, Set<SubLsp> unlisted, List<SubLsp> taken) {
        List<SubLsp> candidates = new ArrayList<>(had);
        candidates.addAll(unlisted);
        RsvpMessage message = outgoing.build(candidates, taken);
        unlisted.clear();
        unlisted.addAll(candidates.subList(taken.size(), candidates.size()));
        for (SubLsp subLsp : taken) {
            if (subLsp.endsHere()) {
                subLsp.announce(true, LspEvent.Kind.LEAF_UP);
            }
        }
        return message;
    }

    private OutResv update(PathState path, OutResv resv, RsvpMessage message, List<SubLsp> taken) {
        Transmission transmission = resv.transmission();
        if (EncodedMessage.of(message).equals(transmission.encoded())) {
            return new OutResv(transmission, List.copyOf(taken), resv.changedNs());
        }
        long waitNs = resv.changedNs() + THROTTLE_NS - node.nowNs();
        if (waitNs > 0 && butForSrros(message).equals(butForSrros(transmission.message()))) {
            if (throttled.add(path)) {
                node.timers().set(Timer.of(() -> release(path)), waitNs);
            }
            return new OutResv(transmission, List.copyOf(taken), resv.changedNs());
        }
        transmission.update(transmission.neighbor().direct(), message);
        return new OutResv(transmission, List.copyOf(taken), node.nowNs());
    }

    private void release(PathState path) {
        throttled.remove(path);
        path.touch();
    }

    private static List<RsvpObject> butForSrros(RsvpMessage message) {
        return message.objects().stream()
                .filter(object -> !(object instanceof SecondaryRecordRoute srro && srro.p2mp()))
                .toList();
    }
}
