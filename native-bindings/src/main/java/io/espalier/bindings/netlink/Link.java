package io.espalier.bindings.netlink;

/**
 * A Linux network interface.
 *
 * @param enabled whether it is administratively up
 * @param carrier whether it is enabled and has a link
 */
public record Link(int index, String name, boolean enabled, boolean carrier) {
    static final int RTM_NEWLINK = 16;
    static final int RTM_DELLINK = 17;
    static final int RTM_GETLINK = 18;
    static final int FIXED_BYTES = 16;

    private static final int IFF_UP = 1;
    private static final int IFF_LOWER_UP = 1 << 16;
    private static final int IFLA_IFNAME = 3;
    private static final int IFLA_TXQLEN = 13;

    static Link decode(Message message) {
        int flags = message.u32(8);
        String name = message.attributesAfter(FIXED_BYTES).text(IFLA_IFNAME);
        return new Link(message.u32(4), name, (flags & IFF_UP) != 0, (flags & IFF_LOWER_UP) != 0);
    }

    Request enable(int queueLength) {
        return new Request().u32(0).u32(index).u32(IFF_UP).u32(IFF_UP).u32Attribute(IFLA_TXQLEN, queueLength);
    }
}
