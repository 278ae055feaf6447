package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.BadInputException;
import io.espalier.rsvp.engine.status.Passage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One echo request to send.
 *
 * @param ttl of a traceroute's step; empty for a ping
 * @param size of the IP packet, if it is to be padded
 */
record Probe(
        Passage.Identity lsp,
        Optional<Integer> ttl,
        Optional<Audience> audience,
        int jitterMs,
        Optional<Integer> size) {
    private static final int PING_TTL = 255;
    private static final int LOOPBACK = 0x7F00_0001;
    private static final byte DROP_PAD = 1;

    int labelTtl() {
        return ttl.orElse(PING_TTL);
    }

    /** RFC 8029 §4.3: to a loopback address with an IP TTL of one, so that it goes nowhere once it has left the LSP. */
    byte[] packet(int replyPort, int handle) {
        IpAddress sender = lsp.sender();
        IpAddress nowhere = sender.isIpv4() ? IpAddress.ipv4(LOOPBACK) : IpAddress.ipv6(0, 0xFFFFL << 32 | LOOPBACK);
        int flags = ttl.isPresent() ? EchoMessage.ONLY_IF_TTL_EXPIRED : EchoMessage.VALIDATE_FEC;
        EchoMessage request = EchoMessage.request(flags, handle, ttl.orElse(1), Instant.now(), tlvs());
        return new UdpPacket(sender, replyPort, nowhere, EchoMessage.PORT, request.encode()).encode(1, 0, true);
    }

    private List<Tlv> tlvs() {
        List<Tlv> tlvs = new ArrayList<>(List.of(Tlv.holding(Tlv.TARGET_FEC_STACK, List.of(Fec.encode(lsp)))));
        // A router that knows only point-to-point LSPs would reject the TLVs of RFC 6425.
        if (Fec.isTree(lsp)) {
            audience.ifPresent(who -> tlvs.add(who.encode()));
            if (jitterMs > 0) {
                tlvs.add(new Tlv(
                        Tlv.JITTER,
                        ByteBuffer.allocate(Integer.BYTES).putInt(jitterMs).array()));
            }
        }
        if (ttl.isPresent()) {
            tlvs.add(Mapping.toAllRouters(lsp.sender().family()).encode());
        }
        size.ifPresent(bytes -> tlvs.add(padding(bytes, Tlv.bytes(tlvs).length)));
        return tlvs;
    }

    private Tlv padding(int wanted, int tlvBytes) {
        int others = UdpPacket.overhead(lsp.sender().family()) + EchoMessage.HEADER + tlvBytes + Tlv.HEADER;
        if (wanted <= others || wanted % Integer.BYTES != 0) {
            throw new BadInputException(
                    "size: this request needs a multiple of 4, from " + (others + Integer.BYTES) + " bytes");
        }
        byte[] value = new byte[wanted - others];
        value[0] = DROP_PAD;
        return new Tlv(Tlv.PAD, value);
    }
}
