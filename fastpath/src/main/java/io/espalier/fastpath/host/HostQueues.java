package io.espalier.fastpath.host;

import org.agrona.CloseHelper;

/**
 * The queues between the workers and the rest of the router.
 *
 * @param toHost the router's own protocols
 * @param strayMulticast streams that no tree takes. They have their own queue so that they cannot crowd out the others.
 * @param echoRequests LSP pings, for the control process
 */
public record HostQueues(FrameQueue toHost, FrameQueue strayMulticast, FrameQueue echoRequests, FrameQueue fromHost)
        implements AutoCloseable {
    public HostQueues() {
        this(new FrameQueue(4 << 20), new FrameQueue(256 << 10), new FrameQueue(128 << 10), new FrameQueue(1 << 20));
    }

    @Override
    public void close() {
        CloseHelper.closeAll(toHost, strayMulticast, echoRequests, fromHost);
    }
}
