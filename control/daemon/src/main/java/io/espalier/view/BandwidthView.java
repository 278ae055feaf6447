package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.status.BandwidthStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bookings on one RSVP interface, in bits a second.
 *
 * @param reservable null, like {@code available}, if there is no limit
 * @param byPriority what is booked at each holding priority, from 0 to 7
 */
public record BandwidthView(
        @JsonProperty("interface") String port,
        @Nullable Long reservable,
        long reserved,
        @Nullable Long available,
        List<Long> byPriority) {
    public static List<BandwidthView> of(RouterParts router) {
        return router.engine().bandwidth().stream().map(BandwidthView::of).toList();
    }

    private static BandwidthView of(BandwidthStatus link) {
        boolean limited = link.reservable() != RsvpInterface.UNLIMITED;
        return new BandwidthView(
                link.interfaceName(),
                limited ? link.reservable() : null,
                link.totalReserved(),
                limited ? link.reservable() - link.totalReserved() : null,
                link.reserved());
    }
}
