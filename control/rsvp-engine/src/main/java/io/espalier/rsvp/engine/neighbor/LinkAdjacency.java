package io.espalier.rsvp.engine.neighbor;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.codec.wire.Tlv;
import io.espalier.rsvp.engine.admission.BandwidthPool;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.status.Copy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A neighbour on a link. RFC 4875 §13: each neighbour on a LAN is a branch of its own, and gets its own copy. */
public record LinkAdjacency(Link link, Neighbor neighbor) implements Adjacency {
    @Override
    public boolean isUp() {
        return link.isUp() && neighbor.isAlive();
    }

    @Override
    public RsvpHop hop(int logicalInterfaceHandle) {
        UnnumberedInterface unnumbered = unnumbered();
        List<Tlv> interfaceId = unnumbered == null ? List.of() : List.of(unnumbered.toTlv());
        return new RsvpHop(neighbor.localAddress(), logicalInterfaceHandle, interfaceId);
    }

    @Override
    public RecordedHop recorded() {
        UnnumberedInterface unnumbered = unnumbered();
        return unnumbered == null
                ? RecordedHop.address(neighbor.localAddress())
                : new RecordedHop.Unnumbered(0, unnumbered);
    }

    @Override
    public int mtu() {
        return link.config().mtu();
    }

    @Override
    public BandwidthPool pool() {
        return link.pool();
    }

    @Override
    public boolean suits(SessionAttribute.Affinities affinities) {
        return affinities.admit(link.config().adminGroups());
    }

    @Override
    public boolean isSingleLeaf() {
        return link.config().singleLeaf();
    }

    @Override
    public List<Copy> copies(IpAddress answeredFrom, int label) {
        // A router that is reached under two addresses answers from one, and so its two branches make one copy.
        IpAddress nextHop = link.reaches(answeredFrom) ? answeredFrom : neighbor.address();
        return List.of(new Copy(link.name(), nextHop, label == Label.IMPLICIT_NULL ? List.of() : List.of(label)));
    }

    private @Nullable UnnumberedInterface unnumbered() {
        RsvpInterface.Unnumbered ends = link.config().unnumbered();
        return ends == null
                ? null
                : new UnnumberedInterface(neighbor.node().routerAddress(IpFamily.IPV4), ends.localId());
    }
}
