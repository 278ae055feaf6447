package io.espalier.rsvp.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the RSVP messages in a little-endian pcap file of Ethernet frames. */
final class Pcap {
    private static final int ETHERNET = 1;
    private static final int RSVP = 46;
    private static final short IPV4 = 0x0800;
    private static final short VLAN = (short) 0x8100;
    private static final short MPLS = (short) 0x8847;
    private static final int BOTTOM_OF_STACK = 0x100;

    private Pcap() {}

    static List<byte[]> rsvpPayloads(Path file) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        List<byte[]> payloads = new ArrayList<>();
        if (in.getInt(20) != ETHERNET) {
            return payloads;
        }
        for (int record = 24; record < in.limit(); record += 16 + in.getInt(record + 8)) {
            rsvpPayload(in.slice(record + 16, in.getInt(record + 8))).ifPresent(payloads::add);
        }
        return payloads;
    }

    private static Optional<byte[]> rsvpPayload(ByteBuffer frame) {
        int ip = frame.getShort(12) == VLAN ? 18 : 14;
        short etherType = frame.getShort(ip - 2);
        for (boolean labelled = etherType == MPLS; labelled; ip += Integer.BYTES) {
            labelled = (frame.getInt(ip) & BOTTOM_OF_STACK) == 0;
        }
        if ((etherType != IPV4 && etherType != MPLS) || frame.get(ip) >> 4 != 4 || frame.get(ip + 9) != RSVP) {
            return Optional.empty();
        }
        int headerLength = (frame.get(ip) & 0x0F) * 4;
        byte[] payload = new byte[frame.getShort(ip + 2) - headerLength];
        frame.get(ip + headerLength, payload);
        return Optional.of(payload);
    }
}
