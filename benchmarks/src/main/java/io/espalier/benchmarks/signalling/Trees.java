package io.espalier.benchmarks.signalling;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.Flowspec;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.SenderTspec;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.object.SessionName;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.codec.object.TokenBucket;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The messages of the benchmark's trees. Each tree's leaves are dealt out among the downstream neighbours, and lie one
 * hop beyond them.
 *
 * @param leavesInAPath 1, as vendors send them, or all of a tree's
 */
record Trees(Peer upstream, List<Peer> downstream, int leavesInAPath) {
    static final int COUNT = 10_000;
    static final int LEAVES = 10;
    static final int SUB_LSPS = COUNT * LEAVES;
    static final Duration REFRESH = Duration.ofSeconds(30);
    static final String LEAF_NETWORK = "10.200.0.0/24";

    private static final int FIRST_LEAF = 10 << 24 | 200 << 16 | 1;
    private static final int MTU = 1500;
    private static final int IPV4 = 0x0800;
    private static final TimeValues TIME = new TimeValues(REFRESH.toMillis());
    private static final TokenBucket RATE = TokenBucket.ofBitsPerSecond(1_000_000, MTU);

    /** Numbers the sub-LSPs from 0, tree by tree. */
    static int numberOf(RsvpMessage message, S2lSubLsp leaf) {
        int leafIndex = leaf.destination().toBytes()[3] - 1;
        return message.first(Session.P2mp.class).orElseThrow().p2mpId() * LEAVES + leafIndex;
    }

    /** The Path that begins with this sub-LSP. */
    RsvpMessage path(int subLsp) {
        int first = subLsp % LEAVES;
        List<RsvpObject> objects = new ArrayList<>(List.of(
                session(subLsp),
                new RsvpHop(upstream.address(), 0),
                TIME,
                new ExplicitRoute(route(first)),
                new LabelRequest.Mpls(IPV4),
                new SessionAttribute(
                        Optional.empty(),
                        7,
                        7,
                        SessionAttribute.LABEL_RECORDING_DESIRED | SessionAttribute.SE_STYLE_DESIRED,
                        SessionName.of("channel-" + subLsp / LEAVES)),
                sender(subLsp),
                new SenderTspec(RATE),
                Adspec.initial(MTU),
                new RecordRoute(List.of(RecordedHop.address(upstream.address()))),
                new S2lSubLsp(leaf(first))));
        for (int leaf = first + 1; leaf < first + leavesInAPath; leaf++) {
            objects.add(new S2lSubLsp(leaf(leaf)));
            objects.add(new SecondaryExplicitRoute(route(leaf)));
        }
        return RsvpMessage.of(MessageType.PATH, objects);
    }

    RsvpMessage pathTear(int subLsp) {
        return RsvpMessage.of(
                MessageType.PATH_TEAR,
                session(subLsp),
                new RsvpHop(upstream.address(), 0),
                sender(subLsp),
                new SenderTspec(RATE));
    }

    /** A downstream neighbour's answer for every leaf of a Path. */
    static RsvpMessage resv(Peer from, RsvpMessage path) {
        Session.P2mp session = path.first(Session.P2mp.class).orElseThrow();
        int label = Label.FIRST_UNRESERVED + session.p2mpId();
        List<RsvpObject> objects = new ArrayList<>(List.of(
                session,
                new RsvpHop(
                        from.address(), path.first(RsvpHop.class).orElseThrow().logicalInterfaceHandle()),
                TIME,
                Style.SHARED_EXPLICIT,
                Flowspec.controlledLoad(RATE),
                new FilterSpec(path.first(SenderTemplate.class).orElseThrow().sender()),
                new Label(label)));
        List<S2lSubLsp> leaves = path.all(S2lSubLsp.class);
        for (S2lSubLsp leaf : leaves) {
            List<RecordedHop> route = Stream.of(from.address(), leaf.destination())
                    .flatMap(hop -> Stream.<RecordedHop>of(RecordedHop.address(hop), RecordedHop.label(label)))
                    .toList();
            objects.addAll(
                    leaf.equals(leaves.get(0))
                            ? List.of(new RecordRoute(route), leaf)
                            : List.of(leaf, new SecondaryRecordRoute(route)));
        }
        return RsvpMessage.of(MessageType.RESV, objects);
    }

    private Session session(int subLsp) {
        return new Session.P2mp(subLsp / LEAVES, 0, upstream.address());
    }

    private SenderTemplate sender(int subLsp) {
        return new SenderTemplate(new Sender.P2mp(upstream.address(), 1, upstream.address(), subLsp % LEAVES + 1));
    }

    private List<ExplicitHop> route(int leaf) {
        return List.of(
                ExplicitHop.strict(upstream.router()),
                ExplicitHop.strict(downstream.get(leaf % downstream.size()).address()),
                ExplicitHop.strict(leaf(leaf)));
    }

    private static IpAddress leaf(int index) {
        return IpAddress.ipv4(FIRST_LEAF + index);
    }
}
