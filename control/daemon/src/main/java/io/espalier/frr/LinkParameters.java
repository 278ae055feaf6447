package io.espalier.frr;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.status.BandwidthStatus;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What this router advertises of one RSVP interface. Rates are bits a second.
 *
 * @param metric null leaves it to FRR
 * @param unreserved at each priority, from 0 to 7
 */
public record LinkParameters(
        String interfaceName,
        List<IpAddress> addresses,
        @Nullable Integer metric,
        int adminGroups,
        long reservable,
        List<Long> unreserved) {
    /** What an interface without admission control is said to have, since the IGPs have no word for "any". */
    private static final long WITHOUT_LIMIT = 1_000_000_000_000L;

    public static LinkParameters of(RsvpInterface link, @Nullable Integer metric, BandwidthStatus bookings) {
        boolean limited = bookings.reservable() != RsvpInterface.UNLIMITED;
        long reservable = limited ? bookings.reservable() : WITHOUT_LIMIT;
        List<Long> unreserved = new ArrayList<>();
        long left = reservable;
        for (long booked : bookings.reserved()) {
            // RFC 3630 §2.5.8: a new LSP can have what is held at lower priorities.
            left = limited ? Math.max(0, left - booked) : left;
            unreserved.add(left);
        }
        List<IpAddress> addresses =
                link.addresses().stream().map(IpPrefix::address).toList();
        return new LinkParameters(link.name(), addresses, metric, link.adminGroups(), reservable, unreserved);
    }

    /** The lines under {@code link-params}, but for the maximum bandwidth. */
    List<String> lines() {
        List<String> lines = new ArrayList<>(List.of("enable", "max-rsv-bw " + bytes(reservable)));
        for (int priority = 0; priority < unreserved.size(); priority++) {
            lines.add("unrsv-bw " + priority + " " + bytes(unreserved.get(priority)));
        }
        lines.add(adminGroups == 0 ? "no admin-grp" : "admin-grp 0x" + Integer.toHexString(adminGroups));
        if (metric != null) {
            lines.add("metric " + metric);
        }
        return lines;
    }

    static long bytes(long bits) {
        return bits / Byte.SIZE;
    }
}
