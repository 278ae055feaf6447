package io.espalier.fastpath.bfd;

import io.espalier.shm.event.BfdState;
import java.nio.ByteOrder;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A BFD control packet (RFC 5880 §4.1), read and written in place.
 *
 * <pre>
 * | version (3) | diagnostic (5) | state (2) | P F C A D M | multiplier (8) | length (8) |
 * | my discriminator | your discriminator | desired min TX | required min RX | required min echo RX |
 * </pre>
 */
@SuppressWarnings("EnumOrdinal") // The states are declared in the order of their codes.
final class ControlPacket {
    static final int BYTES = 24;
    static final int POLL = 0x20;
    static final int FINAL = 0x10;
    static final int DEMAND = 0x02;

    private static final int CONTROL_PLANE_INDEPENDENT = 0x08;
    private static final int AUTHENTICATED = 0x04;
    private static final int MULTIPOINT = 0x01;
    private static final int VERSION = 1;
    private static final BfdState[] STATES = BfdState.values();

    private final UnsafeBuffer bytes = new UnsafeBuffer(0, 0);

    ControlPacket wrap(long address, int length) {
        bytes.wrap(address, length);
        return this;
    }

    /** RFC 5880 §6.8.6, for a session without authentication. Nothing else may be asked of a packet that fails. */
    boolean isValid() {
        return bytes.capacity() >= BYTES
                && u8(0) >>> 5 == VERSION
                && u8(3) >= BYTES
                && u8(3) <= bytes.capacity()
                && multiplier() != 0
                && !has(MULTIPOINT | AUTHENTICATED)
                && myDiscriminator() != 0
                && (yourDiscriminator() != 0 || state() == BfdState.DOWN || state() == BfdState.ADMIN_DOWN);
    }

    BfdState state() {
        return STATES[u8(1) >>> 6];
    }

    boolean has(int anyOfFlags) {
        return (u8(1) & anyOfFlags) != 0;
    }

    int multiplier() {
        return u8(2);
    }

    int myDiscriminator() {
        return bytes.getInt(4, ByteOrder.BIG_ENDIAN);
    }

    int yourDiscriminator() {
        return bytes.getInt(8, ByteOrder.BIG_ENDIAN);
    }

    long desiredMinTxUs() {
        return Integer.toUnsignedLong(bytes.getInt(12, ByteOrder.BIG_ENDIAN));
    }

    long requiredMinRxUs() {
        return Integer.toUnsignedLong(bytes.getInt(16, ByteOrder.BIG_ENDIAN));
    }

    ControlPacket head(BfdState state, int diagnostic, int flags, int multiplier) {
        int second = state.ordinal() << 6 | flags | CONTROL_PLANE_INDEPENDENT;
        bytes.putInt(
                0, VERSION << 29 | diagnostic << 24 | second << 16 | multiplier << 8 | BYTES, ByteOrder.BIG_ENDIAN);
        return this;
    }

    ControlPacket discriminators(int mine, int yours) {
        bytes.putInt(4, mine, ByteOrder.BIG_ENDIAN);
        bytes.putInt(8, yours, ByteOrder.BIG_ENDIAN);
        return this;
    }

    /** It asks for no echo packets. */
    void intervals(int desiredMinTxUs, int requiredMinRxUs) {
        bytes.putInt(12, desiredMinTxUs, ByteOrder.BIG_ENDIAN);
        bytes.putInt(16, requiredMinRxUs, ByteOrder.BIG_ENDIAN);
        bytes.putInt(20, 0);
    }

    private int u8(int offset) {
        return bytes.getByte(offset) & 0xFF;
    }
}
