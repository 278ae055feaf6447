package io.espalier.rsvp.engine.adminstatus;

import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.List;

/** Reflects the status at a leaf, and relays it at a branch once every leaf has reflected it. */
public final class Reflection implements Extension {
    private static final int DELETION_ASKED = AdminStatus.REFLECT | AdminStatus.DELETION_IN_PROGRESS;

    @Override
    public void addResvObjects(PathState path, List<SubLsp> subLsps, List<RsvpObject> objects) {
        AdminStatus asked = path.attributes().find(AdminStatus.class);
        boolean reflects = asked != null && asked.has(AdminStatus.REFLECT);
        int reflected = asked != null && reflects ? asked.bits() & ~AdminStatus.REFLECT : 0;
        int common = ~0;
        for (SubLsp subLsp : subLsps) {
            ResvState resv = subLsp.resv();
            common &= resv == null ? reflected : bitsOf(resv);
        }
        if (common != 0 || (reflects && reflected == 0)) {
            objects.add(new AdminStatus(common));
        }
    }

    /** A leaf's wish to go cannot be relayed in a Resv that lists other leaves too, so it travels as an error. */
    @Override
    public void reserved(ResvState resv) {
        if ((bitsOf(resv) & DELETION_ASKED) == DELETION_ASKED
                && resv.subLsps().size() < resv.outPath().path().subLsps().size()) {
            List.copyOf(resv.subLsps()).forEach(subLsp -> subLsp.refuse(SystemErrors.DELETED_BY_LEAF));
        }
    }

    private static int bitsOf(ResvState resv) {
        AdminStatus status = resv.find(AdminStatus.class);
        return status == null ? 0 : status.bits();
    }
}
