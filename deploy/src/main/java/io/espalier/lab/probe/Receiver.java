package io.espalier.lab.probe;

import io.espalier.address.IpAddress;
import io.espalier.bindings.namespace.NetworkNamespace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A host's UDP socket that has joined a flow's group. Linux has checked the checksums of whatever it gets. */
public final class Receiver implements AutoCloseable {
    private static final int QUEUE_BYTES = 4 << 20;

    private final DatagramChannel socket;
    private final Tally tally = new Tally();

    public Receiver(NetworkNamespace host, String interfaceName, Flow flow) {
        this(host, interfaceName, flow, null);
    }

    /** @param source the only sender to listen to; null for any */
    public Receiver(NetworkNamespace host, String interfaceName, Flow flow, @Nullable IpAddress source) {
        socket = host.open(() -> {
            DatagramChannel joined = flow.openSocket()
                    .setOption(StandardSocketOptions.SO_RCVBUF, QUEUE_BYTES)
                    .setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(flow.destination());
            NetworkInterface link = NetworkInterface.getByName(interfaceName);
            if (source == null) {
                joined.join(flow.destination().getAddress(), link);
            } else {
                joined.join(flow.destination().getAddress(), link, source.toInetAddress());
            }
            return joined;
        });
        new Thread(() -> listen(flow), "receiver").start();
    }

    public Tally tally() {
        return tally;
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void listen(Flow flow) {
        byte[] datagram = new byte[1 << 16];
        try {
            while (socket.isOpen()) {
                ByteBuffer buffer = ByteBuffer.wrap(datagram);
                socket.receive(buffer);
                flow.count(Arrays.copyOf(datagram, buffer.position()), tally);
            }
        } catch (ClosedChannelException expected) {
            // This is how close() ends the thread.
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
