package io.espalier.igmp;

import io.espalier.address.IpAddress;
import java.util.Set;

/**
 * The sources of a group that the hosts of a link want.
 *
 * @param excludes whether they want all but these sources, or only these
 */
public record Filter(boolean excludes, Set<IpAddress> sources) {
    /** Nobody listens. */
    public static final Filter NOTHING = new Filter(false, Set.of());

    public Filter {
        sources = Set.copyOf(sources);
    }

    public boolean wantsAny() {
        return excludes || !sources.isEmpty();
    }
}
