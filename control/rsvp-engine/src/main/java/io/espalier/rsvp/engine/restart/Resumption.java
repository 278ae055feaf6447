package io.espalier.rsvp.engine.restart;

import static java.util.Objects.requireNonNull;

import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds, for a tunnel that starts here, which of the LSPs that neighbours recall was carrying its traffic. */
final class Resumption {
    private final Trees trees;
    private final Recollections recollections;
    private final Map<String, Set<Integer>> labelsByTunnel = new HashMap<>();
    private final Set<Integer> outerLabels = new HashSet<>();
    private final Set<Lsp> confirmed = new HashSet<>();
    private final Map<Session, Set<Lsp>> asked = new HashMap<>();
    private final Set<Lsp> resuming = new HashSet<>();

    Resumption(Trees trees, Recollections recollections, Map<ForwardingKey, Inheritance.Entry> entries) {
        this.trees = trees;
        this.recollections = recollections;
        entries.forEach((key, entry) -> {
            for (Copy copy : withBackups(entry).toList()) {
                copy.labels().stream().limit(1).forEach(outerLabels::add);
                if (key instanceof ForwardingKey.Head head) {
                    Set<Integer> labels = labelsByTunnel.computeIfAbsent(head.tunnel(), name -> new HashSet<>());
                    labels.addAll(copy.labels().isEmpty() ? List.of(Label.IMPLICIT_NULL) : copy.labels());
                }
            }
        });
    }

    static Stream<Copy> withBackups(Inheritance.Entry entry) {
        return entry.copies().stream().flatMap(copy -> Stream.concat(Stream.of(copy), copy.backup().stream()));
    }

    /** Whether an LSP of this router may have been there before the restart. */
    boolean isInherited(Lsp lsp, Head head) {
        return lsp.isDetour() || (head.mayResume() && (isInternal(lsp) || labelsByTunnel.containsKey(lsp.name())));
    }

    boolean isResuming(Lsp lsp) {
        return resuming.contains(lsp);
    }

    /** Whether the LSP is known to be the right one. If another is, the tunnel is soon given that one in its place. */
    boolean confirm(Lsp lsp, Head head) {
        if (lsp.isDetour() || confirmed.contains(lsp)) {
            return true;
        }
        Recollections.Recalled carrier = resuming.contains(lsp) ? null : carrier(lsp);
        if (carrier == null) {
            asked.computeIfAbsent(lsp.id().session(), session -> new LinkedHashSet<>(2))
                    .add(lsp);
            return false;
        }
        Constraints constraints = Placement.constraintsOf(carrier.attributes());
        Constraints own =
                Placement.constraintsOf(lsp.leaves().iterator().next().path().attributes());
        if (carrier.lsp().number() == lsp.id().number() && constraints.equals(own)) {
            return confirmed.add(lsp);
        }
        resuming.add(lsp);
        trees.node().timers().set(Timer.of(() -> resume(lsp, head, carrier.lsp().number(), constraints)), 0);
        return false;
    }

    /** The LSPs of a tunnel that have had to wait to be confirmed. */
    Set<Lsp> unconfirmed(Session session) {
        return asked.getOrDefault(session, Set.of());
    }

    void settle() {
        asked.clear();
        labelsByTunnel.clear();
        outerLabels.clear();
        confirmed.clear();
    }

    private void resume(Lsp lsp, Head head, int number, Constraints constraints) {
        resuming.remove(lsp);
        LspId id = new LspId(lsp.id().session(), lsp.id().sender(), number);
        if (head.mayResume() && isFree(id, lsp)) {
            head.resume(number, constraints);
            confirmed.add(requireNonNull(trees.find(id)));
        } else {
            confirmed.add(lsp);
            lsp.paths().forEach(PathState::review);
        }
    }

    private Recollections.@Nullable Recalled carrier(Lsp lsp) {
        Set<Integer> labels = isInternal(lsp) ? outerLabels : labelsByTunnel.getOrDefault(lsp.name(), Set.of());
        Recollections.Recalled unused = null;
        for (Recollections.Recalled recalled : recollections.of(lsp.id().session())) {
            if (!recalled.isDetour()
                    && lsp.node().isLocal(recalled.lsp().sender())
                    && isFree(recalled.lsp().withSender(lsp.id().sender()), lsp)) {
                if (labels.contains(recalled.label())) {
                    return recalled;
                }
                unused = recalled;
            }
        }
        // No entry need mention a bypass or a segment that nothing uses.
        return isInternal(lsp) ? unused : null;
    }

    private boolean isFree(LspId id, Lsp asker) {
        return trees.find(id) == null || id.equals(asker.id());
    }

    private static boolean isInternal(Lsp lsp) {
        return lsp.id().isPointToPoint() && lsp.id().tree().id() > Tunnel.MAX_POINT_TO_POINT_ID;
    }
}
