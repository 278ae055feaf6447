package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.espalier.address.IpAddress;
import io.espalier.igmp.GroupStatus;
import io.espalier.listeners.Listeners.Membership;
import java.util.Comparator;
import java.util.List;

/**
 * A group that has listeners on an interface.
 *
 * @param mode {@code include} for only the sources, and {@code exclude} for all but them
 */
public record GroupView(
        @JsonProperty("interface") String port,
        IpAddress group,
        String mode,
        List<IpAddress> sources,
        String version,
        IpAddress lastReporter,
        IpAddress querier,
        long expiresMs) {

    public static List<GroupView> of(List<Membership> memberships) {
        return memberships.stream()
                .map(GroupView::of)
                .sorted(Comparator.comparing(GroupView::port).thenComparing(GroupView::group))
                .toList();
    }

    private static GroupView of(Membership membership) {
        GroupStatus status = membership.group();
        return new GroupView(
                membership.port(),
                status.group(),
                status.filter().excludes() ? "exclude" : "include",
                status.filter().sources().stream().sorted().toList(),
                status.version().nameIn(status.group().family()),
                status.lastReporter(),
                membership.querier(),
                status.expires().toMillis());
    }
}
