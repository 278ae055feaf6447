package io.espalier.rsvp.engine.drafts;

import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.drafts.associated.AssociatedP2p;
import io.espalier.rsvp.engine.drafts.leaftear.LeafTears;
import io.espalier.rsvp.engine.drafts.reoptimization.BranchReoptimization;
import io.espalier.rsvp.engine.drafts.treeero.TreeEro;
import io.espalier.rsvp.engine.drafts.wholetree.Admission;
import io.espalier.rsvp.engine.drafts.wholetree.Speaker;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.neighbor.Interceptor;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.List;

/** Plugs the drafts' signalling into the tree state, and shows it each message. */
public final class Drafts implements Interceptor {
    private final AssociatedP2p associated;
    private final List<Speaker> speakers;
    private final LeafTears leafTears;

    public Drafts(Trees trees, Neighbors neighbors, Tunnels tunnels, Admission admission) {
        associated = new AssociatedP2p(trees.node(), tunnels);
        speakers = List.of(
                new Speaker(trees, new TreeEro(trees, neighbors), admission),
                new Speaker(trees, associated, admission));
        leafTears = new LeafTears(trees);
        speakers.forEach(trees::extend);
        trees.extend(leafTears);
        trees.extend(new BranchReoptimization(trees.node()));
    }

    public void configure(EngineConfig config) {
        associated.configure(config);
        if (!config.options().drafts()) {
            speakers.forEach(Speaker::stop);
        }
    }

    @Override
    public boolean takes(Link link, Neighbor from, RsvpMessage message) {
        for (Speaker speaker : speakers) {
            if (speaker.takes(link, from, message)) {
                return true;
            }
        }
        return leafTears.takes(link, from, message);
    }
}
