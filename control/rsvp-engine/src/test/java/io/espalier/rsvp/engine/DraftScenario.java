package io.espalier.rsvp.engine;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import java.util.List;
import java.util.Set;

/** A scenario whose routers speak the drafts. */
abstract class DraftScenario extends Scenario {
    @Override
    void given(String chains) {
        super.given(chains);
        network.set(options -> options.drafts(true));
    }

    /** Makes routers speak nothing but RFC 3209. */
    void plain(String names) {
        words(names)
                .forEach(name -> at(name).set(options -> options.drafts(false).p2mp(false)));
    }

    /** A tunnel {@code tv} whose paths name each router strictly by its ID, as the drafts' examples do. */
    Tunnel.Builder byRouterIds(String paths, Tunnel.Option... options) {
        List<Leaf> leaves = words(paths)
                .map(path -> ids(path.replace('-', ' ')))
                .map(ids -> new Leaf(
                        ids.get(ids.size() - 1),
                        ids.stream().skip(1).map(Hop::strict).toList()))
                .toList();
        return Tunnel.builder("tv", 1).leaves(leaves).options(Set.of(options));
    }

    String name(IpAddress address) {
        return network.owner(address).toString();
    }
}
