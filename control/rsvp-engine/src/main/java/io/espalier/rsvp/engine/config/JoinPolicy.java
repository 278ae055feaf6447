package io.espalier.rsvp.engine.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import java.util.List;

/**
 * Which routers may make themselves leaves of a tunnel.
 *
 * @param accepted the prefixes that hold their router IDs, all of the tunnel's IP version
 * @param limit how many may have joined at one time
 */
public record JoinPolicy(List<IpPrefix> accepted, int limit) {
    /** An LSP has no more sub-groups than this. */
    public static final int HIGHEST_LIMIT = 0xFFFF;

    public static final JoinPolicy NONE = new JoinPolicy(List.of(), 0);

    public JoinPolicy {
        accepted = List.copyOf(accepted);
        Require.within(limit, 0, HIGHEST_LIMIT, "the limit on joined leaves");
    }

    public boolean accepts(IpAddress leaf) {
        return accepted.stream().anyMatch(prefix -> prefix.contains(leaf));
    }
}
