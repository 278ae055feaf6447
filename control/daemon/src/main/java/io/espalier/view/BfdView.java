package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.espalier.address.IpAddress;
import io.espalier.forwarding.BfdSessions;
import io.espalier.shm.event.Event.BfdStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One BFD session.
 *
 * @param losses how often it has gone from up to down
 * @param detectionMs how long a silence takes it down; null while the neighbour is not heard
 */
public record BfdView(
        @JsonProperty("interface") String port,
        IpAddress address,
        String state,
        @Nullable String diagnostic,
        long losses,
        @Nullable Long detectionMs) {
    public static List<BfdView> of(RouterParts router) {
        return router.forwarding().bfd().all().stream().map(BfdView::of).toList();
    }

    private static BfdView of(BfdSessions.Session session) {
        String port = session.neighbor().interfaceName();
        BfdStatus status = session.status();
        return status == null
                ? new BfdView(port, session.neighbor().nextHop(), "down", null, 0, null)
                : new BfdView(
                        port,
                        session.neighbor().nextHop(),
                        Words.of(status.state()),
                        Words.of(status.diagnostic()),
                        status.losses(),
                        status.detectionUs() == 0 ? null : Long.valueOf(status.detectionUs() / 1000));
    }
}
