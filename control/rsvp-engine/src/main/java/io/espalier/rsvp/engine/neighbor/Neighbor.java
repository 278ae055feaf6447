package io.espalier.rsvp.engine.neighbor;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.EncodedMessage;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.NeighborStatus;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A router that this one exchanges messages with, over a link or, if it is not adjacent, by IP routing. */
public final class Neighbor {
    /** What any IPv6 path carries, and in practice any IPv4 path. */
    private static final int ROUTED_MTU = 1280;

    private static final int ROUTED_PACE = 10_000;
    private static final int IPV4_HEADER_WITH_ALERT = 24;
    private static final int IPV6_HEADER_WITH_ALERT = 48;
    private static final int MESSAGE_ID_LENGTH = 12;

    private final Neighbors all;
    private final Node node;
    private final @Nullable Link link;
    private final IpAddress address;
    private final int handle;
    private final Outbox outbox;
    private final List<Transmission> statesSent = new ArrayList<>();
    private final Delivery delivery;
    private int statesHeard;
    private int subLsps;
    private boolean heard;
    private long lastHeardNs;
    private NeighborStatus.State helloState = NeighborStatus.State.UP;
    private boolean reportedDown;
    private boolean wasAlive = true;
    private int outages;
    private long sustainedUntilNs = Long.MIN_VALUE;

    Neighbor(Neighbors all, Node node, @Nullable Link link, IpAddress address, int handle) {
        this.all = all;
        this.node = node;
        this.link = link;
        this.address = address;
        this.handle = handle;
        this.outbox = new Outbox(this, node);
        this.delivery = all.newDelivery(this);
    }

    public Node node() {
        return node;
    }

    public @Nullable Link link() {
        return link;
    }

    public IpAddress address() {
        return address;
    }

    /** The logical interface handle that Path messages to this neighbour carry, and its Resv messages return. */
    public int handle() {
        return handle;
    }

    public Delivery delivery() {
        return delivery;
    }

    public boolean isReachable() {
        return link == null || link.isUp();
    }

    /** Whether LSPs can use it: its link is up, and neither Hellos nor the host say that it has failed. */
    public boolean isAlive() {
        return isReachable() && !reportedDown && helloState != NeighborStatus.State.DOWN;
    }

    /** How often it has come back after this router gave it up, and with it the state that they shared. */
    public int outages() {
        return outages;
    }

    /** Takes in what Hellos say of it. */
    public void setHelloState(NeighborStatus.State state) {
        boolean changesReach = (state == NeighborStatus.State.DOWN) != (helloState == NeighborStatus.State.DOWN);
        helloState = state;
        if (changesReach) {
            all.reachChanged(state != NeighborStatus.State.DOWN);
        }
    }

    /** Notes whether it is alive. What it was sent while it was not is sent again. */
    public void checkReach() {
        if (isAlive() && !wasAlive) {
            outages++;
            restateAll();
        }
        wasAlive = isAlive();
    }

    /** Keeps all that it has said from timing out, for at least this long. */
    public void sustain(long durationNs) {
        sustainedUntilNs = Math.max(sustainedUntilNs, node.nowNs() + durationNs);
    }

    public boolean sharesState() {
        return statesHeard > 0 || !statesSent.isEmpty();
    }

    /** How many sub-LSPs it has set up here. */
    public int subLsps() {
        return subLsps;
    }

    public void countSubLsps(int change) {
        subLsps += change;
    }

    /** The address by which the neighbour knows this router. */
    public IpAddress localAddress() {
        IpAddress onLink = link == null ? null : link.addressFor(address);
        return onLink != null ? onLink : node.routerAddress(address.family());
    }

    /** The envelope of a message for the neighbour itself. */
    public Envelope direct() {
        return node.shared(new Envelope(localAddress(), address, false));
    }

    /** The longest message that fits in one datagram, with space kept for a MESSAGE_ID. */
    public int room() {
        return datagramRoom(true) - MESSAGE_ID_LENGTH;
    }

    /** Starts to send and refresh a Path or a Resv. */
    public Transmission advertise(Envelope envelope, RsvpMessage message) {
        Transmission state = new Transmission(this, envelope, message);
        state.index = statesSent.size();
        statesSent.add(state);
        state.repeat();
        return state;
    }

    /** Sends a message that is not refreshed. */
    public void send(Envelope envelope, RsvpMessage message) {
        if (outbox.isFull()) {
            node.count(Counter.DROPPED_QUEUE_FULL);
        } else {
            new Transmission(this, envelope, message).repeat();
        }
    }

    public void send(RsvpMessage message) {
        send(direct(), message);
    }

    /** Puts a message on the wire now, ahead of the queue, with the flags that this neighbour is shown. */
    public void transmit(Envelope envelope, RsvpMessage message) {
        transmit(envelope, List.of(EncodedMessage.of(message)));
    }

    void transmit(Envelope envelope, List<EncodedMessage> messages) {
        byte[] packet = RsvpCodec.encode(delivery.flags(), messages);
        if (packet.length > datagramRoom(envelope.routerAlert())) {
            node.count(Counter.DROPPED_TOO_BIG);
            return;
        }
        messages.forEach(message -> node.count(Counter.MESSAGES_SENT));
        node.host()
                .send(new OutgoingDatagram(
                        link == null ? null : new Route(link.name(), address),
                        envelope.source(),
                        envelope.destination(),
                        messages.get(0).sendTtl(),
                        envelope.routerAlert(),
                        ByteBuffer.wrap(packet)));
    }

    /** Takes note of any valid message from the neighbour. */
    public void received(RsvpMessage message) {
        boolean first = !heard;
        heard = true;
        lastHeardNs = node.nowNs();
        delivery.received(message);
        if (first) {
            // If it was silent through a retry it was probably not running, and there is no need to wait for the next.
            statesSent.stream()
                    .filter(state -> state.isUnanswered() && state.isRetry())
                    .forEach(Transmission::repeat);
        }
    }

    /** Tells the neighbour everything again. */
    public void restateAll() {
        statesSent.forEach(Transmission::restate);
    }

    public Collection<Transmission> statesSent() {
        return Collections.unmodifiableList(statesSent);
    }

    /** Whether messages wait for their turn. */
    public boolean hasBacklog() {
        return outbox.size() > 0;
    }

    /** Has the outbox looked at in this poll. */
    public void wake() {
        all.wake(this);
    }

    NeighborStatus status() {
        return new NeighborStatus(
                link == null ? null : link.name(),
                address,
                isAlive() ? helloState : NeighborStatus.State.DOWN,
                delivery.isReliable(),
                statesHeard,
                statesSent.size(),
                outbox.size(),
                heard ? Duration.ofNanos(node.nowNs() - lastHeardNs) : null);
    }

    void setReportedDown(boolean down) {
        reportedDown = down;
    }

    long sustainedUntilNs() {
        return sustainedUntilNs;
    }

    boolean wasHeardWithin(long durationNs) {
        return heard && node.nowNs() - lastHeardNs < durationNs;
    }

    Outbox outbox() {
        return outbox;
    }

    int pace() {
        return link == null ? ROUTED_PACE : link.config().pace();
    }

    void enqueue(Transmission transmission) {
        outbox.add(transmission);
        wake();
    }

    void forget(Transmission transmission) {
        if (transmission.index != Transmission.UNLISTED) {
            Transmission last = statesSent.remove(statesSent.size() - 1);
            if (transmission.index < statesSent.size()) {
                statesSent.set(transmission.index, last);
                last.index = transmission.index;
            }
            transmission.index = Transmission.UNLISTED;
        }
    }

    void countHeard(int change) {
        statesHeard += change;
    }

    private int datagramRoom(boolean routerAlert) {
        int header = address.isIpv4() ? IPV4_HEADER_WITH_ALERT : IPV6_HEADER_WITH_ALERT;
        int alert = address.isIpv4() ? 4 : 8;
        return (link == null ? ROUTED_MTU : link.config().mtu())
                - header
                - node.options().signatureBytes()
                + (routerAlert ? 0 : alert);
    }
}
