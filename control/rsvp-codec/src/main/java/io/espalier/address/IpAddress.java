package io.espalier.address;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/**
 * An IPv4 or IPv6 address. IPv4 sorts first.
 *
 * @param high the first 64 bits of an IPv6 address; zero for IPv4
 * @param low the last 64 bits of an IPv6 address, or the 32 bits of an IPv4 address
 */
public record IpAddress(IpFamily family, long high, long low) implements Comparable<IpAddress> {
    public IpAddress {
        if (family == IpFamily.IPV4 && (high != 0 || low >>> Integer.SIZE != 0)) {
            throw new IllegalArgumentException("an IPv4 address has 32 bits");
        }
    }

    public static IpAddress ipv4(int bits) {
        return new IpAddress(IpFamily.IPV4, 0, Integer.toUnsignedLong(bits));
    }

    public static IpAddress ipv6(long high, long low) {
        return new IpAddress(IpFamily.IPV6, high, low);
    }

    /** The all-zero address. */
    public static IpAddress unspecified(IpFamily family) {
        return new IpAddress(family, 0, 0);
    }

    /** The address in 4 or 16 bytes of network order. */
    public static IpAddress of(byte[] bytes) {
        if (bytes.length != IpFamily.IPV4.bytes() && bytes.length != IpFamily.IPV6.bytes()) {
            throw new IllegalArgumentException("an address has 4 or 16 bytes, not " + bytes.length);
        }
        return read(bytes.length == IpFamily.IPV4.bytes() ? IpFamily.IPV4 : IpFamily.IPV6, ByteBuffer.wrap(bytes));
    }

    /** Takes an address from a big-endian buffer. */
    public static IpAddress read(IpFamily family, ByteBuffer from) {
        return family == IpFamily.IPV4 ? ipv4(from.getInt()) : ipv6(from.getLong(), from.getLong());
    }

    /**
     * Reads a dotted quad, or any RFC 4291 §2.2 spelling of an IPv6 address.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static IpAddress parse(String text) {
        return AddressText.parse(text);
    }

    /** Puts the address into a big-endian buffer. */
    public void write(ByteBuffer to) {
        if (isIpv4()) {
            to.putInt((int) low);
        } else {
            to.putLong(high).putLong(low);
        }
    }

    public byte[] toBytes() {
        ByteBuffer bytes = ByteBuffer.allocate(family.bytes());
        write(bytes);
        return bytes.array();
    }

    public InetAddress toInetAddress() {
        try {
            return InetAddress.getByAddress(toBytes());
        } catch (UnknownHostException e) {
            throw new IllegalStateException("an address has 4 or 16 bytes", e);
        }
    }

    public boolean isIpv4() {
        return family == IpFamily.IPV4;
    }

    public boolean isUnspecified() {
        return high == 0 && low == 0;
    }

    public boolean isMulticast() {
        return isIpv4() ? low >>> 28 == 0xE : high >>> 56 == 0xFF;
    }

    @Override
    public int compareTo(IpAddress other) {
        if (family != other.family) {
            return family.compareTo(other.family);
        }
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    // Written out because an enum's own hash differs from run to run, and seeded simulations must not.
    @Override
    public int hashCode() {
        return Long.hashCode((high * 31 + low) * 0x9E3779B97F4A7C15L);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof IpAddress that && low == that.low && high == that.high && family == that.family;
    }

    /** A dotted quad, or the RFC 5952 form. */
    @Override
    public String toString() {
        return AddressText.format(this);
    }
}
