package io.espalier.bindings.netlink;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** No datagram makes a netlink decoder throw. */
public final class NetlinkFuzzer implements NetlinkMonitor.Listener {
    private static final int OWNER = 46;

    private NetlinkFuzzer() {}

    public static List<byte[]> seeds() {
        InetAddress address = InetAddress.getLoopbackAddress();
        List<byte[]> seeds = new ArrayList<>(List.of(
                datagram(
                        Link.RTM_NEWLINK,
                        new Link(1, "core0", true, true).enable(1).attribute(3, "core0")),
                datagram(Neighbour.RTM_NEWNEIGH, Neighbour.solicit(1, address).attribute(2, new byte[6]))));
        for (Setting setting : List.of(
                new Setting.Address(1, address, 8),
                new Setting.Route(OWNER, address, 8, Optional.of(address), 1, true, 5),
                new Setting.Rule(false, OWNER, "core0", OWNER, OWNER))) {
            SettingKind kind = SettingKind.of(setting);
            seeds.add(datagram(kind.newType, kind.encode(setting, OWNER)));
        }
        return seeds;
    }

    public static void fuzzerTestOneInput(byte[] input) {
        for (Message message : Message.in(ByteBuffer.wrap(input).order(ByteOrder.nativeOrder()))) {
            NetlinkMonitor.report(message, new NetlinkFuzzer());
            for (SettingKind kind : SettingKind.values()) {
                kind.decode(message, message.attributesAfter(kind.fixedBytes), OWNER);
            }
        }
    }

    @Override
    public void onLink(Link link) {}

    @Override
    public void onLinkGone(Link link) {}

    @Override
    public void onNeighbour(Neighbour neighbour) {
        if (neighbour.state() != Neighbour.State.UNRESOLVED && neighbour.mac() >>> 48 != 0) {
            throw new AssertionError("a usable MAC has 48 bits: " + neighbour);
        }
    }

    @Override
    public void onRouting() {}

    @Override
    public void onOverrun() {}

    private static byte[] datagram(int type, Request request) {
        ByteBuffer body = request.bytes();
        int length = Message.HEADER_BYTES + body.remaining();
        return ByteBuffer.allocate(length)
                .order(ByteOrder.nativeOrder())
                .putInt(length)
                .putShort((short) type)
                .position(Message.HEADER_BYTES)
                .put(body)
                .array();
    }
}
