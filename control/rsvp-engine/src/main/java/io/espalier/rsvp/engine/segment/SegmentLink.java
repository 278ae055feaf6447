package io.espalier.rsvp.engine.segment;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.admission.BandwidthPool;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.status.Copy;
import java.util.List;

/** A segment that is up, as the hop that trees take. Once the segment has failed, this stays down. */
final class SegmentLink implements Adjacency {
    private static final int LABEL_BYTES = 4;

    private final SegmentLsp lsp;
    private final Neighbors neighbors;
    private final IpAddress farEnd;
    private final BandwidthPool pool;
    private boolean up = true;

    SegmentLink(SegmentLsp lsp, Neighbors neighbors, IpAddress farEnd) {
        this.lsp = lsp;
        this.neighbors = neighbors;
        this.farEnd = farEnd;
        this.pool = new BandwidthPool(lsp.capacity());
    }

    SegmentLsp lsp() {
        return lsp;
    }

    IpAddress farEnd() {
        return farEnd;
    }

    void fail() {
        up = false;
    }

    /** It is looked up each time, since a neighbour with which no state is shared is forgotten. */
    @Override
    public Neighbor neighbor() {
        return neighbors.at(null, farEnd);
    }

    @Override
    public boolean isUp() {
        return up;
    }

    /** RFC 4206 §6.1.1. */
    @Override
    public RsvpHop hop(int logicalInterfaceHandle) {
        return new RsvpHop(
                neighbor().localAddress(),
                logicalInterfaceHandle,
                List.of(lsp.id().toTlv()));
    }

    /** RFC 5150 §5.1.3. */
    @Override
    public RecordedHop recorded() {
        return farEnd.isIpv4()
                ? new RecordedHop.Unnumbered(0, lsp.id())
                : RecordedHop.address(neighbor().localAddress());
    }

    @Override
    public int mtu() {
        return lsp.pathMtu() - (lsp.isStitched() ? 0 : LABEL_BYTES);
    }

    @Override
    public BandwidthPool pool() {
        return pool;
    }

    /** The segment's own affinities have chosen its links. */
    @Override
    public boolean suits(SessionAttribute.Affinities affinities) {
        return true;
    }

    @Override
    public boolean isSingleLeaf() {
        return false;
    }

    /** RFC 5150 §5.1.2: over a stitched segment, the label in the tree's Resv means nothing. */
    @Override
    public List<Copy> copies(IpAddress answeredFrom, int label) {
        return lsp.isStitched()
                ? lsp.copies()
                : lsp.copies().stream().map(copy -> copy.above(label)).toList();
    }
}
