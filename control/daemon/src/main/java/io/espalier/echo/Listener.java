package io.espalier.echo;

import io.espalier.address.IpAddress;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** A UDP port that is open for the replies to one request. */
final class Listener implements AutoCloseable {
    /** How long to listen for a second copy once all have answered. */
    private static final long AFTERMATH_MS = 100;

    private static final int MOST_REPLIES = 200_000;
    private static final int QUEUE_BYTES = 8 << 20;

    private final DatagramSocket socket;
    private final int handle = ThreadLocalRandom.current().nextInt();

    Listener(IpAddress address) throws IOException {
        socket = new DatagramSocket(0, address.toInetAddress());
        socket.setReceiveBufferSize(QUEUE_BYTES);
    }

    int port() {
        return socket.getLocalPort();
    }

    int handle() {
        return handle;
    }

    /** @param isLast told of each reply, and says whether all that are expected have come */
    List<ProbeView.Reply> collect(Duration patience, Predicate<ProbeView.Reply> isLast) throws IOException {
        List<ProbeView.Reply> replies = new ArrayList<>();
        byte[] buffer = new byte[1 << 16];
        long startNs = System.nanoTime();
        long endMs = patience.toMillis();
        for (long nowMs = 0; nowMs < endMs && replies.size() < MOST_REPLIES; ) {
            DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
            socket.setSoTimeout((int) (endMs - nowMs));
            try {
                socket.receive(packet);
            } catch (SocketTimeoutException e) {
                break;
            }
            long afterMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNs);
            ProbeView.Reply reply = EchoMessage.decode(ByteBuffer.wrap(buffer, 0, packet.getLength()))
                    .filter(message -> message.type() == EchoMessage.REPLY && message.handle() == handle)
                    .flatMap(message ->
                            ProbeView.Reply.of(IpAddress.of(packet.getAddress().getAddress()), message, afterMs))
                    .orElse(null);
            if (reply != null) {
                replies.add(reply);
                endMs = isLast.test(reply) ? Math.min(endMs, afterMs + AFTERMATH_MS) : endMs;
            }
            nowMs = afterMs;
        }
        return replies;
    }

    @Override
    public void close() {
        socket.close();
    }
}
