package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;

/**
 * ADSPEC: what the path so far can offer, updated by each router on it (RFC 2210 §3.3). The general parameters come
 * first, in a fixed order; the fragments of particular services follow, and are kept as they came.
 *
 * <pre>
 * | version 0 header | service 1 header, with the global break bit |      C-Type 2
 * | parameter 4 header  | IS Hop Count (32)               |
 * | parameter 6 header  | Path Bandwidth Estimate (float) |
 * | parameter 8 header  | Minimum Path Latency (32)       |
 * | parameter 10 header | Composed MTU (32)               |
 * | service fragments |
 * </pre>
 */
public record Adspec(
        boolean globalBreak,
        int hopCount,
        float pathBandwidth,
        int minimumLatencyUs,
        int pathMtu,
        Octets serviceFragments)
        implements RsvpObject {
    private static final int BREAK_BIT = 0x80;
    private static final int GENERAL_PARAMETERS_LENGTH = 32;

    // The headers of the general parameters: a number, no flags, one word.
    private static final int HOP_COUNT = 4 << 24 | 1;
    private static final int PATH_BANDWIDTH = 6 << 24 | 1;
    private static final int MINIMUM_LATENCY = 8 << 24 | 1;
    private static final int PATH_MTU = 10 << 24 | 1;

    private static final int PARAMETER_FLAGS = 0x00FF0000;
    private static final Octets CONTROLLED_LOAD_OFFERED = Octets.ofInt(Flowspec.CONTROLLED_LOAD << 24);

    public Adspec {
        Fields.requireWholeWords("service fragments", serviceFragments.length());
    }

    /** What a sender starts from: no hops, no limit on bandwidth, and the controlled-load service. */
    public static Adspec initial(int mtu) {
        return new Adspec(false, 0, Float.POSITIVE_INFINITY, 0, mtu, CONTROLLED_LOAD_OFFERED);
    }

    static Adspec read(WireReader in) throws MalformedMessageException {
        IntServ.readVersion(in);
        WireReader general = IntServ.next(in);
        if (general.u8() != IntServ.GENERAL_INFORMATION) {
            throw general.malformed(DecodeError.BAD_INTSERV_DATA);
        }
        boolean globalBreak = (general.u8() & BREAK_BIT) != 0;
        general.skip(2);
        return new Adspec(
                globalBreak,
                parameter(general, HOP_COUNT).word(),
                parameter(general, PATH_BANDWIDTH).float32(),
                parameter(general, MINIMUM_LATENCY).word(),
                parameter(general, PATH_MTU).word(),
                in.rest());
    }

    private static WireReader parameter(WireReader in, int header) throws MalformedMessageException {
        if ((in.word() & ~PARAMETER_FLAGS) != header) {
            throw in.malformed(DecodeError.BAD_INTSERV_DATA);
        }
        return in;
    }

    /** The advertisement after one more link, whose bandwidth is in bytes a second like {@link #pathBandwidth()}. */
    public Adspec across(int linkMtu, float linkBandwidth) {
        int mtu = Integer.compareUnsigned(pathMtu, linkMtu) < 0 ? pathMtu : linkMtu;
        return new Adspec(
                globalBreak,
                hopCount + 1,
                Math.min(pathBandwidth, linkBandwidth),
                minimumLatencyUs,
                mtu,
                serviceFragments);
    }

    @Override
    public int classNum() {
        return ObjectClass.ADSPEC.number;
    }

    @Override
    public int cType() {
        return IntServ.C_TYPE;
    }

    @Override
    public int contentsLength() {
        return 2 * IntServ.HEADER_LENGTH + GENERAL_PARAMETERS_LENGTH + serviceFragments.length();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        IntServ.writeHeader(out, 0, 0, contentsLength() - IntServ.HEADER_LENGTH);
        IntServ.writeHeader(out, IntServ.GENERAL_INFORMATION, globalBreak ? BREAK_BIT : 0, GENERAL_PARAMETERS_LENGTH);
        out.putInt(HOP_COUNT).putInt(hopCount);
        out.putInt(PATH_BANDWIDTH).putFloat(pathBandwidth);
        out.putInt(MINIMUM_LATENCY).putInt(minimumLatencyUs);
        out.putInt(PATH_MTU).putInt(pathMtu);
        serviceFragments.writeTo(out);
    }
}
