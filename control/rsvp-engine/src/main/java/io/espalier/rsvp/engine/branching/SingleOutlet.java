package io.espalier.rsvp.engine.branching;

import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Feed;
import io.espalier.rsvp.engine.tree.Outlet;
import io.espalier.rsvp.engine.tree.SubLsp;

/** Refuses a leaf that would need a second copy of a packet here. */
public final class SingleOutlet implements Extension {
    @Override
    public Step steer(SubLsp subLsp, Step step) {
        if (subLsp.path().lsp().node().options().branching()
                || !(step instanceof Step.Forward || step instanceof Step.Deliver)) {
            return step;
        }
        for (Feed feed : subLsp.path().upstream().feeds()) {
            boolean itsOwn = feed.members().size() == 1 && feed.members().contains(subLsp);
            if (!itsOwn && !leadsTo(step, feed.outlet())) {
                return new Step.Refuse(RsvpError.UNABLE_TO_BRANCH);
            }
        }
        return step;
    }

    private static boolean leadsTo(Step step, Outlet outlet) {
        return outlet instanceof Branch branch
                ? step instanceof Step.Forward forward && forward.adjacency().equals(branch.adjacency())
                : step instanceof Step.Deliver;
    }
}
