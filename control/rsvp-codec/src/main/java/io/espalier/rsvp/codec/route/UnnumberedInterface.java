package io.espalier.rsvp.codec.route;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.Tlv;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/**
 * An interface without an address of its own (RFC 3477).
 *
 * <pre>
 * | Router ID (32) | Interface ID (32) |
 * </pre>
 */
public record UnnumberedInterface(IpAddress routerId, int interfaceId) implements Encodable {
    /** The type of the IF_INDEX TLV, RFC 3471 §9.1.1. */
    private static final int IF_INDEX = 3;

    private static final int LENGTH = 8;

    public UnnumberedInterface {
        if (!routerId.isIpv4()) {
            throw new IllegalArgumentException("an unnumbered interface needs a 32-bit router ID, not " + routerId);
        }
    }

    public static UnnumberedInterface read(WireReader in) throws MalformedMessageException {
        return new UnnumberedInterface(in.address(IpFamily.IPV4), in.word());
    }

    /** The interface that the TLVs of an IF_ID object name, if they name an unnumbered one. */
    public static Optional<UnnumberedInterface> among(List<Tlv> tlvs) {
        return tlvs.stream()
                .filter(tlv -> tlv.type() == IF_INDEX && tlv.value().length() == LENGTH)
                .findFirst()
                .map(tlv -> tlv.value().asBuffer())
                .map(value -> new UnnumberedInterface(IpAddress.ipv4(value.getInt()), value.getInt()));
    }

    public Tlv toTlv() {
        ByteBuffer value = ByteBuffer.allocate(LENGTH);
        writeTo(value);
        return new Tlv(IF_INDEX, Octets.copyOf(value.array()));
    }

    @Override
    public int length() {
        return LENGTH;
    }

    @Override
    public void writeTo(ByteBuffer out) {
        routerId.write(out);
        out.putInt(interfaceId);
    }
}
