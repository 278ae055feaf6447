package io.espalier.lab.probe;

import io.espalier.bindings.namespace.NetworkNamespace;
import io.espalier.text.Failure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** Sends a flow from a host's UDP socket. After a stall it does not hurry to catch up, so it never sends a burst. */
public final class Source implements AutoCloseable {
    private static final int TTL = 64;

    private final CompletableFuture<Void> sending;
    private volatile boolean stopping;
    private volatile int sent;

    public Source(NetworkNamespace host, String interfaceName, Flow flow, Duration gap) {
        DatagramChannel socket = host.open(() -> flow.openSocket()
                .setOption(StandardSocketOptions.IP_MULTICAST_IF, NetworkInterface.getByName(interfaceName))
                .setOption(StandardSocketOptions.IP_MULTICAST_TTL, TTL)
                .setOption(StandardSocketOptions.SO_REUSEADDR, true)
                .bind(new InetSocketAddress(flow.destination().getPort())));
        sending = CompletableFuture.runAsync(() -> send(socket, flow, gap), task -> new Thread(task, "source").start());
    }

    /** The number of the latest datagram. */
    public int sent() {
        return sent;
    }

    /** Stops sending, and returns the number of the last datagram. */
    public int stop() {
        stopping = true;
        sending.join();
        return sent;
    }

    @Override
    public void close() {
        stop();
    }

    private void send(DatagramChannel socket, Flow flow, Duration gap) {
        try (socket) {
            for (int number = 1; !stopping; number++) {
                socket.send(ByteBuffer.wrap(flow.payload(number)), flow.destination());
                sent = number;
                LockSupport.parkNanos(gap.toNanos());
            }
        } catch (IOException e) {
            throw new Failure("the source cannot send: " + e.getMessage(), e);
        }
    }
}
