package io.espalier.echo;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An echo request as the fast path found it.
 *
 * @param stack whole label stack entries, outermost first; at least one
 */
record Arrival(String port, List<Integer> stack, UdpPacket packet, EchoMessage request) {
    static final int LABEL_SHIFT = 12;
    static final int BOTTOM = 0x100;

    private static final int ETHERNET_HEADER = 14;

    /** Empty unless the labelled frame holds a request from an address that can be answered. */
    static Optional<Arrival> decode(String port, ByteBuffer frame) {
        List<Integer> stack = new ArrayList<>();
        int at = ETHERNET_HEADER;
        for (int entry = 0; (entry & BOTTOM) == 0; at += Integer.BYTES) {
            if (at + Integer.BYTES > frame.limit()) {
                return Optional.empty();
            }
            entry = frame.getInt(at);
            stack.add(entry);
        }
        return UdpPacket.decode(frame.slice(at, frame.limit() - at))
                .filter(packet -> Addresses.canBeAnswered(packet.source()) && packet.sourcePort() != 0)
                .flatMap(packet -> EchoMessage.decode(packet.payload())
                        .filter(message -> message.type() == EchoMessage.REQUEST)
                        .map(request -> new Arrival(port, stack, packet, request)));
    }

    List<Integer> labels() {
        return stack.stream().map(entry -> entry >>> LABEL_SHIFT).toList();
    }

    boolean hasExpired() {
        return stack.stream().anyMatch(entry -> (entry & 0xFF) <= 1);
    }
}
