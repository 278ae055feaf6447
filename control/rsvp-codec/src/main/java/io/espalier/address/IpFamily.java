package io.espalier.address;

/** The two versions of IP. */
public enum IpFamily {
    IPV4(4),
    IPV6(16);

    private final int bytes;

    IpFamily(int bytes) {
        this.bytes = bytes;
    }

    /** The length of an address in bytes. */
    public int bytes() {
        return bytes;
    }

    /** The length of an address in bits. */
    public int bits() {
        return bytes * Byte.SIZE;
    }
}
