package io.espalier.rsvp.engine.restart;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.Detour;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What next hops have told, in RecoveryPath messages, of the Paths that this router sent before it restarted. */
final class Recollections {
    private final Trees trees;
    private final Set<Name> names = new HashSet<>();
    private final Map<Session, List<Recalled>> bySession = new LinkedHashMap<>();
    private final Map<Destination, List<Recalled>> byLeaf = new HashMap<>();

    /** A Path is recalled for one instance of each leaf. Any later one is new, and is routed as such. */
    private final Map<Use, SubLsp> users = new HashMap<>();

    private record Use(SubGroup group, Neighbor next, LspId lsp, IpAddress leaf) {}

    /** @param label the one that the next hop gave */
    record Recalled(LspId lsp, SubGroup group, Neighbor next, int label, PathAttributes attributes, List<S2l> leaves) {
        List<ExplicitHop> routeTo(IpAddress leaf) {
            return leaves.stream()
                    .filter(each -> each.destination().equals(leaf))
                    .flatMap(each -> Stream.ofNullable(each.route()))
                    .findFirst()
                    .orElse(List.of());
        }

        boolean isDetour() {
            return attributes.find(Detour.class) != null;
        }
    }

    private record Name(LspId lsp, SubGroup group, Neighbor next) {}

    private record Destination(LspId.Kin lsp, IpAddress leaf) {}

    Recollections(Trees trees) {
        this.trees = trees;
    }

    void add(Neighbor from, PathMessage message, int label) {
        Node node = trees.node();
        if (names.size() >= node.options().maxSubLsps() || !names.add(new Name(message.lsp(), message.group(), from))) {
            return;
        }
        Recalled recalled = new Recalled(
                node.shared(message.lsp()),
                node.shared(message.group()),
                from,
                label,
                node.shared(message.attributes()),
                node.shared(message.leaves()));
        bySession
                .computeIfAbsent(message.lsp().session(), key -> new ArrayList<>(1))
                .add(recalled);
        for (S2l leaf : message.leaves()) {
            byLeaf.computeIfAbsent(new Destination(message.lsp().kin(), leaf.destination()), key -> new ArrayList<>(1))
                    .add(recalled);
        }
    }

    List<Recalled> of(Session session) {
        return bySession.getOrDefault(session, List.of());
    }

    /** The Path in which a sub-LSP went on: under the sub-group that it came in, or else under one of this router's. */
    @Nullable
    Recalled of(SubLsp subLsp) {
        Lsp lsp = subLsp.path().lsp();
        Recalled found = null;
        for (Recalled recalled :
                byLeaf.getOrDefault(new Destination(lsp.id().kin(), subLsp.destination()), List.of())) {
            boolean throughBypass = recalled.next().link() == null
                    && !lsp.isDetour()
                    && !recalled.isDetour()
                    && lsp.node().isLocal(recalled.lsp().sender());
            if ((throughBypass || recalled.lsp().equals(lsp.id()))
                    && users.getOrDefault(useOf(recalled, subLsp), subLsp).equals(subLsp)) {
                if (recalled.group().equals(subLsp.path().group())) {
                    return recalled;
                }
                found = lsp.node().isLocal(recalled.group().originator()) ? recalled : found;
            }
        }
        return found;
    }

    void use(Recalled recalled, SubLsp subLsp) {
        users.put(useOf(recalled, subLsp), subLsp);
    }

    /** RFC 5063 §4.5.2: tears down what next hops hold and this router no longer sends. */
    void settle() {
        Lookup lookup = new Lookup(trees);
        for (List<Recalled> session : bySession.values()) {
            for (Recalled recalled : session) {
                Neighbor next = recalled.next();
                if (lookup.outPath(recalled.lsp(), recalled.group(), next, null) == null) {
                    List<S2l> leaves = recalled.leaves().stream()
                            .map(leaf -> S2l.of(leaf.destination()))
                            .toList();
                    new PathSubject(
                                    recalled.lsp(),
                                    recalled.group(),
                                    recalled.attributes().tspec(),
                                    recalled.attributes().adspec(),
                                    leaves)
                            .after(
                                    MessageType.PATH_TEAR,
                                    List.of(recalled.lsp().session(), new RsvpHop(next.localAddress(), next.handle())),
                                    List.of(),
                                    next.room())
                            .forEach(next::send);
                }
            }
        }
        names.clear();
        bySession.clear();
        byLeaf.clear();
        users.clear();
    }

    private static Use useOf(Recalled recalled, SubLsp subLsp) {
        return new Use(recalled.group(), recalled.next(), recalled.lsp(), subLsp.destination());
    }
}
