package io.espalier.bindings.socket;

import static io.espalier.bindings.socket.SocketCalls.LIBC;

import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.agrona.BufferUtil;

/**
 * Sends and receives the Ethernet frames of IGMP, or of MLD, on every interface. An IP socket would get only those for
 * groups that the host has joined itself. For one thread.
 */
public final class MembershipSocket implements AutoCloseable {
    private static final short AF_PACKET = 17;
    private static final int SOL_SOCKET = 1;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int INTERFACE_INDEX = 4;
    private static final int QUEUE_BYTES = 4 << 20;

    // Classic BPF.
    private static final short LOAD_BYTE = 0x30;
    private static final short JUMP_IF_EQUAL = 0x15;
    private static final short RETURN = 0x06;
    private static final int INSTRUCTIONS = 4;

    private final DatagramSocket socket = new DatagramSocket(AF_PACKET, 0, "a packet socket");
    private final short ethertype;

    /** Takes only the frames of a type that have this value in this byte. */
    private MembershipSocket(int ethertype, int offset, int value) throws KernelException {
        this.ethertype = Short.reverseBytes((short) ethertype);
        ByteBuffer program = DatagramSocket.nativeBuffer(INSTRUCTIONS * Long.BYTES);
        program.putShort(LOAD_BYTE).putShort((short) 0).putInt(offset);
        program.putShort(JUMP_IF_EQUAL).put((byte) 0).put((byte) 1).putInt(value);
        program.putShort(RETURN).putShort((short) 0).putInt(Integer.MAX_VALUE);
        program.putShort(RETURN).putShort((short) 0).putInt(0);
        long address = BufferUtil.address(program);
        int[] description = {INSTRUCTIONS, 0, (int) address, (int) (address >>> Integer.SIZE)};
        try {
            KernelException.check(
                    LIBC.setsockopt(
                            fd(), SOL_SOCKET, SO_ATTACH_FILTER, description, description.length * Integer.BYTES),
                    "attach a socket filter");
        } finally {
            Reference.reachabilityFence(program);
        }
        socket.enlargeQueues(QUEUE_BYTES);
    }

    public static MembershipSocket igmp() throws KernelException {
        return new MembershipSocket(0x0800, 23, 2);
    }

    /** It gets whatever has hop-by-hop options, as all MLD must. */
    public static MembershipSocket mld() throws KernelException {
        return new MembershipSocket(0x86DD, 20, 0);
    }

    public int fd() {
        return socket.fd();
    }

    /** Until this is called it gets nothing, and costs other traffic nothing. */
    public void listen() throws KernelException {
        address(0);
        socket.bind();
    }

    /** Returns false if the socket's queue is full. */
    public boolean send(int interfaceIndex, byte[] frame) throws KernelException {
        address(interfaceIndex);
        socket.data().put(frame);
        return socket.send();
    }

    /** Hands over up to {@code limit} waiting frames, and returns how many. */
    public int receive(int limit, RawIpSocket.Receiver receiver) throws KernelException {
        int count = 0;
        for (; count < limit && socket.receive(); count++) {
            receiver.onPacket(
                    socket.address().getInt(INTERFACE_INDEX),
                    socket.data().slice().order(ByteOrder.BIG_ENDIAN));
        }
        return count;
    }

    @Override
    public void close() {
        socket.close();
    }

    /** Fills in a struct sockaddr_ll. */
    private void address(int interfaceIndex) {
        socket.clear();
        socket.address()
                .putShort(AF_PACKET)
                .putShort(ethertype)
                .putInt(interfaceIndex)
                .putInt(0)
                .putLong(0);
    }
}
