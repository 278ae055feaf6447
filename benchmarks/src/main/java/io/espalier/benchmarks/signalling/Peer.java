package io.espalier.benchmarks.signalling;

import io.espalier.address.IpAddress;
import io.espalier.bindings.socket.KernelException;
import io.espalier.bindings.socket.RawIpSocket;
import io.espalier.rsvp.codec.EncodedMessage;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.MessageIdAck;
import io.espalier.rsvp.codec.object.MessageIdList;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.collections.Int2ObjectHashMap;

/** One neighbour's end of RFC 2961 on an IPv4 link: Bundles, acknowledgements and summary refreshes. */
final class Peer implements AutoCloseable {
    private static final int RSVP = 46;
    private static final int IP_HEADER_BYTES = 20;
    private static final int ROOM = 1500 - IP_HEADER_BYTES - RsvpPacket.HEADER_LENGTH;
    private static final int ID_BYTES = 12;
    private static final int IDS_IN_A_SUMMARY = 360;
    private static final int WINDOW = 512;
    private static final int EPOCH = 1;
    private static final int TTL = 255;
    private static final int FLAGS = RsvpPacket.REFRESH_REDUCTION_CAPABLE;
    private static final long RETRY_NS = Duration.ofMillis(500).toNanos();

    private final RawIpSocket socket;
    private final IpAddress address;
    private final IpAddress router;
    private final Queue<EncodedMessage> waiting = new ArrayDeque<>();
    private final Int2ObjectHashMap<EncodedMessage> unacknowledged = new Int2ObjectHashMap<>();
    private final Queue<RsvpObject> acks = new ArrayDeque<>();
    private int firstLiveId = 1;
    private int nextId = 1;
    private long lastProgressNs;
    private long refreshedByRouter;
    private long forgottenByRouter;

    Peer(RawIpSocket socket, IpAddress address, IpAddress router) {
        this.socket = socket;
        this.address = address;
        this.router = router;
    }

    static RawIpSocket socket() throws KernelException {
        return RawIpSocket.ipv4(RSVP);
    }

    int fd() {
        return socket.fd();
    }

    IpAddress address() {
        return address;
    }

    IpAddress router() {
        return router;
    }

    void send(EncodedMessage message) {
        waiting.add(message);
    }

    boolean hasWindow() {
        return waiting.size() + unacknowledged.size() < WINDOW;
    }

    boolean isIdle() {
        return waiting.isEmpty() && unacknowledged.isEmpty();
    }

    /** What was sent until now is refreshed no more. */
    void forgetState() {
        firstLiveId = nextId;
    }

    /** How many pieces of state the router's summaries have named. */
    long refreshedByRouter() {
        return refreshedByRouter;
    }

    /** How many pieces of state the router did not know when a summary named them. */
    long forgottenByRouter() {
        return forgottenByRouter;
    }

    void refresh() throws KernelException {
        for (int first = firstLiveId; first < nextId; first += IDS_IN_A_SUMMARY) {
            List<Integer> ids = IntStream.range(first, Math.min(nextId, first + IDS_IN_A_SUMMARY))
                    .boxed()
                    .toList();
            transmit(RsvpMessage.of(MessageType.SREFRESH, new MessageIdList(EPOCH, ids)));
        }
    }

    /** Hands over the messages that have come, sends what is due, and returns how many datagrams it read. */
    int work(Consumer<RsvpMessage> listener, long nowNs) throws KernelException {
        int before = unacknowledged.size();
        int read = socket.receive(WINDOW, (index, packet) -> receive(packet, listener));
        if (before == 0 || unacknowledged.size() < before) {
            lastProgressNs = nowNs;
        } else if (nowNs - lastProgressNs > RETRY_NS) {
            lastProgressNs = nowNs;
            for (EncodedMessage message : unacknowledged.values()) {
                transmit(List.of(message));
            }
        }
        while (!acks.isEmpty()) {
            List<RsvpObject> batch = new ArrayList<>();
            while (!acks.isEmpty() && batch.size() < ROOM / ID_BYTES) {
                batch.add(acks.remove());
            }
            transmit(RsvpMessage.of(MessageType.ACK, batch));
        }
        while (!waiting.isEmpty() && unacknowledged.size() < WINDOW) {
            transmit(nextBundle());
        }
        return read;
    }

    @Override
    public void close() {
        socket.close();
    }

    private List<EncodedMessage> nextBundle() {
        List<EncodedMessage> messages = new ArrayList<>();
        int room = ROOM;
        while (!waiting.isEmpty() && (room -= waiting.element().length() + ID_BYTES) >= 0) {
            EncodedMessage message = waiting.remove().startingWith(new MessageId(true, EPOCH, nextId));
            unacknowledged.put(nextId++, message);
            messages.add(message);
        }
        return messages;
    }

    private void receive(ByteBuffer packet, Consumer<RsvpMessage> listener) {
        try {
            for (RsvpMessage message :
                    RsvpCodec.decode(packet.position((packet.get(0) & 0xF) * 4)).messages()) {
                message.objects().forEach(this::note);
                listener.accept(message);
            }
        } catch (MalformedMessageException e) {
            throw new IllegalStateException("the router sent a malformed message to " + address, e);
        }
    }

    private void note(RsvpObject object) {
        if (object instanceof MessageId id && id.ackDesired()) {
            acks.add(new MessageIdAck(false, id.epoch(), id.identifier()));
        } else if (object instanceof MessageIdAck ack) {
            unacknowledged.remove(ack.identifier());
            forgottenByRouter += ack.nack() ? 1 : 0;
        } else if (object instanceof MessageIdList list) {
            refreshedByRouter += list.identifiers().size();
        }
    }

    private void transmit(RsvpMessage message) throws KernelException {
        transmit(List.of(EncodedMessage.of(message)));
    }

    private void transmit(List<EncodedMessage> messages) throws KernelException {
        byte[] payload = RsvpCodec.encode(FLAGS, messages);
        // The kernel fills in the length, the identification and the checksum.
        ByteBuffer bytes = ByteBuffer.allocate(IP_HEADER_BYTES + payload.length)
                .putLong(0x45L << 56)
                .putInt(TTL << 24 | RSVP << 16);
        address.write(bytes);
        router.write(bytes);
        socket.send(
                RawIpSocket.ANY_INTERFACE, router.toBytes(), bytes.put(payload).array());
    }
}
