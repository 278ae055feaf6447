package io.espalier.rsvp.engine.snapshot;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.status.Passage;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Feed;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.ArrayList;
import java.util.List;

/** LSPs as LSP ping sees them. */
public final class Passages {
    private Passages() {}

    public static List<Passage> of(Trees trees, Passage.Identity identity) {
        Lsp lsp = trees.find(new LspId(identity.session(), identity.sender(), identity.lspId()));
        return lsp == null
                ? List.of()
                : lsp.upstreams().stream().map(Passages::of).toList();
    }

    public static List<Passage> startingHere(Trees trees, String tunnel) {
        return trees.all().stream()
                .filter(lsp -> lsp.name().equals(tunnel))
                .flatMap(lsp -> lsp.upstreams().stream())
                .filter(upstream -> upstream.head() != null)
                .map(Passages::of)
                .toList();
    }

    private static Passage of(Upstream upstream) {
        List<IpAddress> endsAs = new ArrayList<>();
        List<Passage.Way> ways = new ArrayList<>();
        for (Feed feed : upstream.feeds()) {
            List<IpAddress> leaves = feed.members().stream()
                    .filter(SubLsp::isReserved)
                    .map(SubLsp::destination)
                    .distinct()
                    .toList();
            if (!(feed.outlet() instanceof Branch branch)) {
                endsAs.addAll(leaves);
            } else if (feed.isReserved()) {
                branch.copies().forEach(copy -> ways.add(new Passage.Way(copy, leaves)));
            }
        }
        LspId id = upstream.lsp().id();
        Inlet inlet = upstream.inlet();
        return new Passage(
                new Passage.Identity(id.session(), id.sender(), id.number()),
                inlet == null || upstream.head() != null ? null : inlet.label(),
                endsAs,
                ways);
    }
}
