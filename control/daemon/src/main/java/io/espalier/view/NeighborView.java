package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.status.NeighborStatus;
import io.espalier.shm.command.MacAddress;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One RSVP neighbour. */
public record NeighborView(
        IpAddress address,
        @JsonProperty("interface") @Nullable String port,
        @Nullable String mac,
        String state,
        boolean refreshReduction,
        int statesReceived,
        int statesSent,
        int queued,
        @Nullable Long lastHeardMs) {
    public static List<NeighborView> of(RouterParts router) {
        return router.engine().neighbors(router.nowNs()).stream()
                .sorted(Comparator.comparing(NeighborStatus::address))
                .map(neighbor -> of(neighbor, router))
                .toList();
    }

    private static NeighborView of(NeighborStatus neighbor, RouterParts router) {
        String port = neighbor.interfaceName();
        OptionalLong mac = port == null
                ? OptionalLong.empty()
                : router.kernel().neighbours().mac(new Route(port, neighbor.address()));
        return new NeighborView(
                neighbor.address(),
                port,
                mac.isPresent() ? new MacAddress(mac.getAsLong()).toString() : null,
                Words.of(neighbor.state()),
                neighbor.refreshReduction(),
                neighbor.statesReceived(),
                neighbor.statesSent(),
                neighbor.queued(),
                Words.milliseconds(neighbor.lastHeard()));
    }
}
