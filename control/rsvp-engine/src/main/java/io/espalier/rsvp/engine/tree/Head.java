package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.engine.config.Constraints;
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

    /** Whether this is the first LSP of its tunnel in this control process, which may be an older one's. */
    default boolean mayResume() {
        return false;
    }

    /** Replaces the LSP, before it has sent anything, with the one that neighbours hold from before a restart. */
    default void resume(int lspId, Constraints constraints) {}

    List<LeafStatus> leaves();

    /** In bits a second. */
    long bandwidth();
}
