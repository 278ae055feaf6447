package io.espalier.address;

/**
 * An address with a prefix length. The host bits are kept, so it can stand for an interface's address, such as
 * 10.0.1.1/30, as well as for a network.
 */
public record IpPrefix(IpAddress address, int length) {
    public IpPrefix {
        if (length < 0 || length > address.family().bits()) {
            throw new IllegalArgumentException("the prefix length of " + address + " must be from 0 to "
                    + address.family().bits() + ", not " + length);
        }
    }

    /** The prefix that holds this one address. */
    public static IpPrefix host(IpAddress address) {
        return new IpPrefix(address, address.family().bits());
    }

    /**
     * Reads ADDRESS/LENGTH, or an address alone as its host prefix.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static IpPrefix parse(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            return host(IpAddress.parse(text));
        }
        String length = text.substring(slash + 1);
        if (!length.matches("[0-9]{1,3}")) {
            throw new IllegalArgumentException("'" + text + "' needs a prefix length after the slash, such as /24");
        }
        return new IpPrefix(IpAddress.parse(text.substring(0, slash)), Integer.parseInt(length));
    }

    public boolean contains(IpAddress other) {
        return other.family() == address.family()
                && ((other.high() ^ address.high()) & highMask()) == 0
                && ((other.low() ^ address.low()) & lowMask()) == 0;
    }

    /** This prefix with its host bits cleared. */
    public IpPrefix network() {
        return new IpPrefix(
                new IpAddress(address.family(), address.high() & highMask(), address.low() & lowMask()), length);
    }

    public boolean isHost() {
        return hostBits() == 0;
    }

    @Override
    public String toString() {
        return address + "/" + length;
    }

    private int hostBits() {
        return address.family().bits() - length;
    }

    private long highMask() {
        return withoutLowBits(Math.max(0, hostBits() - Long.SIZE));
    }

    private long lowMask() {
        return withoutLowBits(hostBits());
    }

    private static long withoutLowBits(int count) {
        return count >= Long.SIZE ? 0 : -1L << count;
    }
}
