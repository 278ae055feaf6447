package io.espalier.rsvp.engine;

import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Port;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Sent;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A fuzzer's input, as a message that the router B gets from A, C or D. The first byte chooses the neighbour. */
record OneMoreMessage(String neighbor, ByteBuffer payload) {
    private static final List<String> NEIGHBORS = List.of("A", "C", "D");

    /** The inputs that stand for these messages to B. */
    static List<byte[]> seeds(Stream<Sent> messages) {
        return messages.map(sent -> ByteBuffer.allocate(1 + sent.message().length())
                        .put((byte) NEIGHBORS.indexOf(sent.from().toString()))
                        .put(RsvpCodec.encode(sent.message()))
                        .flip())
                .distinct()
                .map(ByteBuffer::array)
                .toList();
    }

    /** Mends the checksum and the length. What the codec still refuses is not worth a network. */
    static Optional<OneMoreMessage> of(byte[] input) {
        if (input.length <= RsvpPacket.HEADER_LENGTH) {
            return Optional.empty();
        }
        ByteBuffer message = ByteBuffer.wrap(input.clone()).slice(1, input.length - 1);
        message.putShort(2, (short) 0).putShort(6, (short) message.limit());
        try {
            RsvpCodec.decode(message);
        } catch (MalformedMessageException refused) {
            return Optional.empty();
        }
        return Optional.of(new OneMoreMessage(NEIGHBORS.get(Math.floorMod(input[0], NEIGHBORS.size())), message));
    }

    void arriveIn(Network network) {
        Router branch = network.router("B");
        Router sender = network.router(neighbor);
        Port port = branch.portTo(sender);
        branch.tell((engine, nowNs) -> engine.receive(
                new IncomingDatagram(port.name(), sender.portTo(branch).address(), port.address(), 255, payload),
                nowNs));
    }
}
