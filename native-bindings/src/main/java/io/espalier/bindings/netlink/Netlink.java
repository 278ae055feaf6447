package io.espalier.bindings.netlink;

import io.espalier.bindings.socket.DatagramSocket;
import io.espalier.bindings.socket.KernelException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Asks and changes the network configuration of this process's namespace. Linux answers each request at once. */
public final class Netlink implements AutoCloseable {
    /** Where Linux would send a packet: to a gateway, or to the destination itself if it is on the link. */
    public record NextHop(int linkIndex, InetAddress address) {}

    static final int AF_NETLINK = 16;
    static final int NETLINK_ROUTE = 0;

    private static final int NLMSG_ERROR = 2;
    private static final int NLMSG_DONE = 3;
    private static final int NLM_F_REQUEST_ACK = 0x5;
    private static final int NLM_F_REPLACE = 0x100;
    private static final int NLM_F_DUMP = 0x300;
    private static final int NLM_F_CREATE = 0x400;

    private final DatagramSocket socket;
    private int sequence;

    public Netlink() throws KernelException {
        socket = new DatagramSocket(AF_NETLINK, NETLINK_ROUTE, "a netlink socket");
    }

    public List<Link> links() throws KernelException {
        return dump(Link.RTM_GETLINK, Link.FIXED_BYTES, message -> Optional.of(Link.decode(message)));
    }

    public List<Neighbour> neighbours() throws KernelException {
        return dump(Neighbour.RTM_GETNEIGH, Neighbour.FIXED_BYTES, Neighbour::decode);
    }

    /** The settings that were added with this protocol number: addresses first, then routes, then rules. */
    public List<Setting> settings(int owner) throws KernelException {
        List<Setting> settings = new ArrayList<>();
        for (SettingKind kind : SettingKind.values()) {
            settings.addAll(dump(
                    kind.getType,
                    kind.fixedBytes,
                    message -> kind.decode(message, message.attributesAfter(kind.fixedBytes), owner)));
        }
        return settings;
    }

    public void add(Setting setting, int owner) throws KernelException {
        SettingKind kind = SettingKind.of(setting);
        change("add " + setting, kind.newType, NLM_F_CREATE | NLM_F_REPLACE, kind.encode(setting, owner));
    }

    public void remove(Setting setting, int owner) throws KernelException {
        SettingKind kind = SettingKind.of(setting);
        change("remove " + setting, kind.deleteType, 0, kind.encode(setting, owner));
    }

    /** Sets the link up, with room for this many packets in its transmit queue. */
    public void enable(Link link, int queueLength) throws KernelException {
        change("bring " + link.name() + " up", Link.RTM_NEWLINK, 0, link.enable(queueLength));
    }

    /** Starts ARP or neighbour discovery for the address. A {@link NetlinkMonitor} hears the result. */
    public void solicit(int linkIndex, InetAddress address) throws KernelException {
        change(
                "resolve " + address.getHostAddress(),
                Neighbour.RTM_NEWNEIGH,
                NLM_F_CREATE,
                Neighbour.solicit(linkIndex, address));
    }

    /** Empty if the destination is unreachable, or is this host. */
    public Optional<NextHop> nextHop(InetAddress destination) {
        Request request = new Request()
                .u8(Request.family(destination), destination.getAddress().length * Byte.SIZE, 0, 0)
                .u32(0)
                .u32(0)
                .attribute(SettingKind.RTA_DST, destination);
        try {
            return exchange("route", SettingKind.ROUTE.getType, 0, request, message -> nextHop(message, destination))
                    .stream()
                    .findFirst();
        } catch (KernelException unreachable) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        socket.close();
    }

    private static Optional<NextHop> nextHop(Message route, InetAddress destination) {
        if (route.u8(7) != SettingKind.RTN_UNICAST) {
            return Optional.empty();
        }
        Message.Attributes attributes = route.attributesAfter(SettingKind.ROUTE.fixedBytes);
        return Optional.of(new NextHop(
                attributes.number(SettingKind.RTA_OIF),
                attributes.address(SettingKind.RTA_GATEWAY).orElse(destination)));
    }

    private void change(String action, int type, int flags, Request request) throws KernelException {
        exchange(action, type, flags, request, unused -> Optional.empty());
    }

    private <T> List<T> dump(int type, int fixedBytes, Function<Message, Optional<T>> decoder) throws KernelException {
        return exchange(
                "read the network configuration", type, NLM_F_DUMP, new Request().u8(new int[fixedBytes]), decoder);
    }

    private <T> List<T> exchange(
            String action, int type, int flags, Request request, Function<Message, Optional<T>> decoder)
            throws KernelException {
        ByteBuffer body = request.bytes();
        socket.clear();
        socket.data()
                .putInt(Message.HEADER_BYTES + body.remaining())
                .putShort((short) type)
                .putShort((short) (flags | NLM_F_REQUEST_ACK))
                .putInt(++sequence)
                .putInt(0)
                .put(body);
        List<T> results = new ArrayList<>();
        boolean sent = socket.send();
        while (sent && socket.receive()) {
            for (Message message : Message.in(socket.data())) {
                if (message.sequence() != sequence) {
                    continue;
                }
                if (message.type() != NLMSG_ERROR && message.type() != NLMSG_DONE) {
                    decoder.apply(message).ifPresent(results::add);
                } else if (message.u32(0) < 0) {
                    throw new KernelException(action, -message.u32(0));
                } else {
                    return results;
                }
            }
        }
        throw new KernelException(action, KernelException.EAGAIN);
    }
}
