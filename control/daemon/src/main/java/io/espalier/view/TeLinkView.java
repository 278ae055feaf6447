package io.espalier.view;

import io.espalier.address.IpAddress;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One direction of a link in the TE database.
 *
 * @param unreservedBandwidth at each priority, from 0 to 7; null if there is no limit
 */
public record TeLinkView(
        String from,
        String to,
        @Nullable IpAddress localAddress,
        @Nullable IpAddress remoteAddress,
        long metric,
        List<Integer> adminGroups,
        @Nullable List<Long> unreservedBandwidth) {
    public static List<TeLinkView> of(TeDatabase database) {
        return database.links().stream().map(TeLinkView::of).toList();
    }

    private static TeLinkView of(TeLink link) {
        return new TeLinkView(
                link.from(),
                link.to(),
                link.localAddresses().stream().findFirst().orElse(null),
                link.remoteAddresses().stream().findFirst().orElse(null),
                link.metric(),
                link.groupNumbers(),
                link.unreserved().contains(TeLink.UNLIMITED) ? null : link.unreserved());
    }
}
