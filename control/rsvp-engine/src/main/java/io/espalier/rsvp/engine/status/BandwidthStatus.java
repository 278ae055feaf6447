package io.espalier.rsvp.engine.status;

import java.util.List;

/**
 * The bookings on one interface, in bits a second.
 *
 * @param reservable {@link Long#MAX_VALUE} if there is no limit
 * @param reserved what is booked at each holding priority, from 0 to 7
 */
public record BandwidthStatus(String interfaceName, long reservable, List<Long> reserved) {
    public BandwidthStatus {
        reserved = List.copyOf(reserved);
    }

    public long totalReserved() {
        return reserved.stream().mapToLong(Long::longValue).sum();
    }
}
