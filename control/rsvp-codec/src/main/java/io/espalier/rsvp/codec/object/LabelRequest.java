package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import java.nio.ByteBuffer;

/** LABEL_REQUEST: asks the next router for a label, and says what the LSP will carry. */
public sealed interface LabelRequest extends RsvpObject {
    int ETHERTYPE_IPV4 = 0x0800;
    int ETHERTYPE_IPV6 = 0x86DD;

    @Override
    default int classNum() {
        return ObjectClass.LABEL_REQUEST.number;
    }

    @Override
    default int contentsLength() {
        return 4;
    }

    /**
     * A request without a label range (RFC 3209 §4.2.1).
     *
     * <pre>
     * | reserved (16) | L3PID (16) |      C-Type 1
     * </pre>
     */
    record Mpls(int l3pid) implements LabelRequest {
        public Mpls {
            Fields.requireUnsigned("an L3PID", l3pid, 16);
        }

        @Override
        public int cType() {
            return 1;
        }

        @Override
        public void writeContents(ByteBuffer out) {
            out.putInt(l3pid);
        }
    }

    /**
     * A GMPLS request (RFC 3473 §2.1).
     *
     * <pre>
     * | LSP Encoding Type (8) | Switching Type (8) | G-PID (16) |      C-Type 4
     * </pre>
     */
    record Generalized(int encodingType, int switchingType, int gpid) implements LabelRequest {
        public static final int PACKET_ENCODING = 1;
        public static final int PSC_1 = 1;
        public static final int PSC_4 = 4;

        public Generalized {
            Fields.requireUnsigned("an encoding type", encodingType, 8);
            Fields.requireUnsigned("a switching type", switchingType, 8);
            Fields.requireUnsigned("a G-PID", gpid, 16);
        }

        public boolean isPacketSwitched() {
            return switchingType >= PSC_1 && switchingType <= PSC_4;
        }

        @Override
        public int cType() {
            return 4;
        }

        @Override
        public void writeContents(ByteBuffer out) {
            out.put((byte) encodingType).put((byte) switchingType).putShort((short) gpid);
        }
    }
}
