package io.espalier.fastpath.frame;

import static org.agrona.UnsafeApi.getByte;
import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getShort;
import static org.agrona.UnsafeApi.putInt;
import static org.agrona.UnsafeApi.putShort;

/** Numbers in network order. */
public final class Bytes {
    private Bytes() {}

    public static int u8(long address) {
        return getByte(address) & 0xFF;
    }

    public static int u16(long address) {
        return Character.reverseBytes((char) getShort(address));
    }

    public static int u32(long address) {
        return Integer.reverseBytes(getInt(address));
    }

    public static long u64(long address) {
        return Long.reverseBytes(getLong(address));
    }

    public static void putU16(long address, int value) {
        putShort(address, Short.reverseBytes((short) value));
    }

    public static void putU32(long address, int value) {
        putInt(address, Integer.reverseBytes(value));
    }
}
