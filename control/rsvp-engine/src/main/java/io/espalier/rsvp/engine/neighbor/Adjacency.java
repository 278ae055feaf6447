package io.espalier.rsvp.engine.neighbor;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.engine.admission.BandwidthPool;
import io.espalier.rsvp.engine.status.Copy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a tree uses as one hop: a link with the neighbour at its far end, or another LSP that stands for one. */
public interface Adjacency extends Inbound {

    BandwidthPool pool();

    /** Whether an LSP with these affinities may use it. */
    boolean suits(SessionAttribute.Affinities affinities);

    /** Over a bypass, the address that stands in for an LSP's sender (RFC 4090 §6.1.1); null over anything else. */
    default @Nullable IpAddress backupSender(IpAddress sender) {
        return null;
    }

    /** Whether each leaf needs a Path message of its own. */
    boolean isSingleLeaf();

    /**
     * How to send a packet to the far end under the label that it gave.
     *
     * @param answeredFrom the address in its Resv
     */
    List<Copy> copies(IpAddress answeredFrom, int label);
}
