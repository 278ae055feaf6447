package io.espalier.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Closes a channel that is still in use after some time. A blocking Unix socket has no timeout of its own. */
public final class Deadline implements AutoCloseable {
    private final SocketChannel channel;
    private final CompletableFuture<Boolean> expired = new CompletableFuture<>();

    @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for the closing.
    public Deadline(SocketChannel channel, Duration patience) {
        this.channel = channel;
        expired.completeOnTimeout(true, patience.toMillis(), TimeUnit.MILLISECONDS)
                .thenRun(() -> closeChannel(channel));
    }

    public SocketChannel channel() {
        return channel;
    }

    @Override
    public void close() {
        expired.cancel(false);
    }

    private static void closeChannel(SocketChannel channel) {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
