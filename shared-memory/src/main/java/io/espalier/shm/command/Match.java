package io.espalier.shm.command;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** Traffic that enters a tree. Of several that fit, the longest group prefix wins, and then the one with a source. */
public sealed interface Match {
    String port();

    /**
     * IPv4 or IPv6 multicast. Link-local groups always go to the host.
     *
     * @param source null for any
     */
    record Multicast(
            String port,
            InetAddress group,
            int prefixLength,
            @Nullable InetAddress source) implements Match {}

    /** Every frame that arrives on the port. Its host interface then gets none. */
    record AllFrames(String port) implements Match {}
}
