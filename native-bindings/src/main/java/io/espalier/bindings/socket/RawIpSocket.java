package io.espalier.bindings.socket;

import java.nio.ByteBuffer;

/**
 * Sends and receives whole IP packets of one protocol, headers included, for IPv4 or for IPv6. The sender names the
 * next hop, which need not be where the routing table would send the packet's destination.
 */
public final class RawIpSocket implements AutoCloseable {
    /** Takes a packet that is valid only during the call. */
    public interface Receiver {
        void onPacket(int interfaceIndex, ByteBuffer packet);
    }

    /** For {@link #send}: let the routing table choose the interface. */
    public static final int ANY_INTERFACE = 0;

    private static final short AF_INET = 2;
    private static final short AF_INET6 = 10;
    private static final int SOL_IP = 0;
    private static final int SOL_IPV6 = 41;
    private static final int IP_HDRINCL = 3;
    private static final int IP_PKTINFO = 8;
    private static final int IPV6_HDRINCL = 36;
    private static final int IPV6_RECVPKTINFO = 49;
    private static final int IPV6_PKTINFO = 50;
    private static final int IPV6_RECVHOPLIMIT = 51;
    private static final int IPV6_HOPLIMIT = 52;
    private static final int IPV6_RECVHOPOPTS = 53;
    private static final int IPV6_HOPOPTS = 54;
    private static final int CMSG_HEADER_BYTES = 16;
    private static final int IPV6_ADDRESS_BYTES = 16;
    private static final int IPV6_HEADER_BYTES = 40;
    private static final int QUEUE_BYTES = 32 << 20;

    private final DatagramSocket socket;
    private final boolean ipv6;
    private final int protocol;
    private final ByteBuffer received;

    private RawIpSocket(boolean ipv6, int protocol) throws KernelException {
        this.socket = new DatagramSocket(ipv6 ? AF_INET6 : AF_INET, protocol, "a raw IP socket");
        this.ipv6 = ipv6;
        this.protocol = protocol;
        this.received = ByteBuffer.allocate(socket.data().capacity());
        socket.enlargeQueues(QUEUE_BYTES);
    }

    public static RawIpSocket ipv4(int protocol) throws KernelException {
        RawIpSocket raw = new RawIpSocket(false, protocol);
        raw.socket.setOption(SOL_IP, IP_HDRINCL, 1);
        raw.socket.setOption(SOL_IP, IP_PKTINFO, 1);
        return raw;
    }

    public static RawIpSocket ipv6(int protocol) throws KernelException {
        RawIpSocket raw = new RawIpSocket(true, protocol);
        for (int option : new int[] {IPV6_HDRINCL, IPV6_RECVPKTINFO, IPV6_RECVHOPLIMIT, IPV6_RECVHOPOPTS}) {
            raw.socket.setOption(SOL_IPV6, option, 1);
        }
        return raw;
    }

    public int fd() {
        return socket.fd();
    }

    /** Returns false if the socket's queue is full. */
    public boolean send(int interfaceIndex, byte[] nextHop, byte[] packet) throws KernelException {
        socket.clear();
        if (ipv6) {
            socket.address()
                    .putShort(AF_INET6)
                    .putShort((short) 0)
                    .putInt(0)
                    .put(nextHop)
                    .putInt(interfaceIndex);
            socket.control().putLong(CMSG_HEADER_BYTES + 20).putInt(SOL_IPV6).putInt(IPV6_PKTINFO);
            socket.control().putLong(0).putLong(0).putInt(interfaceIndex).putInt(0);
        } else {
            socket.address().putShort(AF_INET).putShort((short) 0).put(nextHop).putLong(0);
            socket.control().putLong(CMSG_HEADER_BYTES + 12).putInt(SOL_IP).putInt(IP_PKTINFO);
            socket.control().putInt(interfaceIndex).putLong(0).putInt(0);
        }
        socket.data().put(packet);
        return socket.send();
    }

    /** Hands over up to {@code limit} waiting packets, and returns how many. */
    public int receive(int limit, Receiver receiver) throws KernelException {
        int count = 0;
        for (; count < limit && socket.receive(); count++) {
            received.clear();
            int interfaceIndex =
                    ipv6 ? rebuildIpv6Header() : ancillary(IP_PKTINFO).getInt();
            receiver.onPacket(interfaceIndex, received.put(socket.data()).flip());
        }
        return count;
    }

    @Override
    public void close() {
        socket.close();
    }

    /** Linux takes an IPv6 header apart into ancillary data. This puts it together and returns the interface. */
    private int rebuildIpv6Header() {
        ByteBuffer packetInfo = ancillary(IPV6_PKTINFO);
        ByteBuffer options = ancillary(IPV6_HOPOPTS);
        boolean hasOptions = options.hasRemaining();
        received.putInt(6 << 28)
                .putShort((short) (options.remaining() + socket.data().remaining()))
                .put((byte) (hasOptions ? 0 : protocol))
                .put((byte) ancillary(IPV6_HOPLIMIT).getInt())
                .put(socket.address().slice(8, IPV6_ADDRESS_BYTES))
                .put(packetInfo.slice(0, IPV6_ADDRESS_BYTES))
                .put(options);
        if (hasOptions) {
            // Any extension header that followed the options is gone.
            received.put(IPV6_HEADER_BYTES, (byte) protocol);
        }
        return packetInfo.getInt(IPV6_ADDRESS_BYTES);
    }

    private ByteBuffer ancillary(int type) {
        ByteBuffer control = socket.control();
        for (int at = 0; at + CMSG_HEADER_BYTES <= control.limit(); ) {
            int length = (int) control.getLong(at);
            if (control.getInt(at + 12) == type) {
                return control.slice(at + CMSG_HEADER_BYTES, length - CMSG_HEADER_BYTES)
                        .order(control.order());
            }
            at += (length + 7) & ~7;
        }
        return ByteBuffer.allocate(0);
    }
}
