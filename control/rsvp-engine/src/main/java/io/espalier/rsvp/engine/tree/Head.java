package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.LeafStatus;
import java.util.List;

/** The tunnel behind an LSP that starts at this router. It stands where a transit router has its previous hop. */
public interface Head {
    /** Leaves of this Path may have come up or gone down. */
    void leavesChanged(PathState path);

    /** An error or a notice has come back for these leaves. */
    void faulted(PathFault fault);

    /** The LSP's copies, or the host's answer to them, may have changed. */
    void replicationChanged(List<Copy> copies);

    List<LeafStatus> leaves();

    /** In bits a second. */
    long bandwidth();
}
