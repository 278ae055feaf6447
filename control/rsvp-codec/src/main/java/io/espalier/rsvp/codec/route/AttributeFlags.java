package io.espalier.rsvp.codec.route;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.Tlv;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The attribute flags of RFC 5420 §3.1: any number of words, whose bits count from the most significant as 0. */
public record AttributeFlags(Octets bits) {
    /** RFC 4875 §5.2.4: if one leaf fails, the whole LSP fails. */
    public static final int LSP_INTEGRITY_REQUIRED = 3;

    /** RFC 5150 §5.1.1: stitching is desired (in a Path) or ready (in a recorded route). */
    public static final int LSP_STITCHING = 5;

    /** draft-raggarwa-mpls-rsvp-te-p2mp-00 §16.3. The bit that it suggests has since been given another meaning. */
    public static final int BRANCH_REOPTIMIZATION = 63;

    private static final int TLV_TYPE = 1;

    public static AttributeFlags of(int... bitNumbers) {
        int highest = Arrays.stream(bitNumbers).max().orElse(0);
        byte[] bytes = new byte[Fields.padded(highest / Byte.SIZE + 1)];
        for (int bit : bitNumbers) {
            bytes[bit / Byte.SIZE] |= (byte) mask(bit);
        }
        return new AttributeFlags(Octets.copyOf(bytes));
    }

    /** The flags in a list of attribute TLVs; all are clear if it has no Attribute Flags TLV. */
    public static AttributeFlags among(List<Tlv> tlvs) {
        return new AttributeFlags(tlvs.stream()
                .filter(AttributeFlags::isCarriedBy)
                .findFirst()
                .map(Tlv::value)
                .orElse(Octets.EMPTY));
    }

    public static boolean isCarriedBy(Tlv tlv) {
        return tlv.type() == TLV_TYPE;
    }

    public Tlv toTlv() {
        return new Tlv(TLV_TYPE, bits);
    }

    public boolean isSet(int bit) {
        return bit / Byte.SIZE < bits.length() && (bits.asBuffer().get(bit / Byte.SIZE) & mask(bit)) != 0;
    }

    /** The numbers of the bits that are set, in rising order. */
    public IntStream bitNumbers() {
        return IntStream.range(0, bits.length() * Byte.SIZE).filter(this::isSet);
    }

    private static int mask(int bit) {
        return 0x80 >>> (bit % Byte.SIZE);
    }
}
