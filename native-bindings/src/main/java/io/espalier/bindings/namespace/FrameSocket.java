package io.espalier.bindings.namespace;

import io.espalier.bindings.socket.DatagramSocket;
import io.espalier.bindings.socket.KernelException;
import java.util.ArrayList;
import java.util.List;

/** Sees every Ethernet frame that arrives on one interface, and can send frames from it. For one thread. */
public final class FrameSocket implements AutoCloseable {
    private static final short AF_PACKET = 17;
    private static final short ETH_P_ALL = Short.reverseBytes((short) 3);
    private static final int SOL_PACKET = 263;
    private static final int PACKET_IGNORE_OUTGOING = 23;
    private static final int ENETDOWN = 100;
    private static final int QUEUE_BYTES = 64 << 20;

    private final DatagramSocket socket;
    private final int interfaceIndex;

    private FrameSocket(String interfaceName) throws KernelException {
        interfaceIndex = NetworkNamespace.indexOf(interfaceName);
        socket = new DatagramSocket(AF_PACKET, 0, "a packet socket");
        socket.enlargeQueues(QUEUE_BYTES);
        socket.setOption(SOL_PACKET, PACKET_IGNORE_OUTGOING, 1);
        addressInterface();
        socket.bind();
    }

    public static FrameSocket open(NetworkNamespace namespace, String interfaceName) {
        return namespace.open(() -> new FrameSocket(interfaceName));
    }

    /** The frames that have arrived since the last call. The kernel keeps some tens of thousands in between. */
    public List<byte[]> receive() throws KernelException {
        List<byte[]> frames = new ArrayList<>();
        while (next()) {
            byte[] frame = new byte[socket.data().remaining()];
            socket.data().get(frame);
            frames.add(frame);
        }
        return frames;
    }

    /** Returns false if the socket's queue is full. */
    public boolean send(byte[] frame) throws KernelException {
        addressInterface();
        socket.data().put(frame);
        return socket.send();
    }

    @Override
    public void close() {
        socket.close();
    }

    private boolean next() throws KernelException {
        try {
            return socket.receive();
        } catch (KernelException e) {
            // Linux reports once that the interface has been down, and keeps the frames.
            if (e.errno() != ENETDOWN) {
                throw e;
            }
            return socket.receive();
        }
    }

    /** Fills in a struct sockaddr_ll. */
    private void addressInterface() {
        socket.clear();
        socket.address()
                .putShort(AF_PACKET)
                .putShort(ETH_P_ALL)
                .putInt(interfaceIndex)
                .putInt(0)
                .putLong(0);
    }
}
