package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bypass tunnel that starts at this router.
 *
 * @param route the routers on its way, while it is up
 * @param protecting how many branches have it ready
 * @param carrying how many have been repaired onto it
 */
public record BypassStatus(
        String name,
        IpAddress to,
        boolean computed,
        LeafStatus.State state,
        List<IpAddress> route,
        int protecting,
        int carrying,
        @Nullable Failure error) {}
