package io.espalier.bindings.netlink;

import io.espalier.bindings.socket.DatagramSocket;
import io.espalier.bindings.socket.KernelException;

/** Hears of changes to links, neighbours, addresses and routes. */
public final class NetlinkMonitor implements AutoCloseable {
    /** Told of each change, in order. */
    public interface Listener {
        void onLink(Link link);

        void onLinkGone(Link link);

        void onNeighbour(Neighbour neighbour);

        /** An address or a route has changed. */
        void onRouting();

        /** Changes came faster than they were read, and some are lost: read everything again. */
        void onOverrun();
    }

    // RTMGRP_LINK, NEIGH, IPV4_IFADDR, IPV4_ROUTE, IPV6_IFADDR and IPV6_ROUTE.
    private static final int GROUPS = 0x1 | 0x4 | 0x10 | 0x40 | 0x100 | 0x400;
    private static final int QUEUE_BYTES = 1 << 20;
    private static final int MOST_PER_POLL = 256;

    private final DatagramSocket socket;

    public NetlinkMonitor() throws KernelException {
        socket = new DatagramSocket(Netlink.AF_NETLINK, Netlink.NETLINK_ROUTE, "a netlink socket");
        socket.enlargeQueues(QUEUE_BYTES);
        socket.address().putInt(Netlink.AF_NETLINK).putInt(0).putInt(GROUPS);
        socket.bind();
    }

    public int fd() {
        return socket.fd();
    }

    /** Reports waiting changes, and returns how many datagrams brought them. */
    public int poll(Listener listener) throws KernelException {
        int count = 0;
        try {
            for (; count < MOST_PER_POLL && socket.receive(); count++) {
                Message.in(socket.data()).forEach(message -> report(message, listener));
            }
        } catch (KernelException e) {
            if (e.errno() != KernelException.ENOBUFS) {
                throw e;
            }
            // What is still queued is older than what the listener is about to read.
            while (socket.receive()) {
                count++;
            }
            listener.onOverrun();
        }
        return count;
    }

    @Override
    public void close() {
        socket.close();
    }

    static void report(Message message, Listener listener) {
        switch (message.type()) {
            case Link.RTM_NEWLINK -> listener.onLink(Link.decode(message));
            case Link.RTM_DELLINK -> {
                // A bridge reports a port that leaves it with the same message, under its own address family.
                if (message.u8(0) == 0) {
                    listener.onLinkGone(Link.decode(message));
                }
            }
            case Neighbour.RTM_NEWNEIGH, Neighbour.RTM_DELNEIGH ->
                Neighbour.decode(message).ifPresent(listener::onNeighbour);
            default -> listener.onRouting();
        }
    }
}
