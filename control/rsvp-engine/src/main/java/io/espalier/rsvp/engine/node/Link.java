package io.espalier.rsvp.engine.node;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.engine.admission.BandwidthPool;
import io.espalier.rsvp.engine.config.RsvpInterface;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An interface with RSVP turned on. It keeps its identity when its configuration changes. */
public final class Link {
    private static final IpPrefix LINK_LOCAL = IpPrefix.parse("fe80::/10");

    private final BandwidthPool pool;
    private RsvpInterface config;
    private boolean up = true;

    Link(RsvpInterface config) {
        this.config = config;
        this.pool = new BandwidthPool(config.bandwidth());
    }

    public String name() {
        return config.name();
    }

    public RsvpInterface config() {
        return config;
    }

    public BandwidthPool pool() {
        return pool;
    }

    public boolean isUp() {
        return up;
    }

    /** Whether LSPs of this ingress may come in here (RFC 4875 §21). */
    public boolean accepts(IpAddress ingress) {
        List<IpPrefix> accepted = config.acceptFrom();
        return accepted == null || accepted.stream().anyMatch(prefix -> prefix.contains(ingress));
    }

    /** Whether the configuration shows this address to be on the link. */
    public boolean reaches(IpAddress address) {
        return addressFacing(address) != null
                || (config.unnumbered() != null
                        && config.unnumbered().neighbor().equals(address));
    }

    /** This router's address for a neighbour: one in the same network, or else any routable one of its IP version. */
    public @Nullable IpAddress addressFor(IpAddress neighbor) {
        IpAddress facing = addressFacing(neighbor);
        return facing != null && !LINK_LOCAL.contains(facing) ? facing : routableAddress(neighbor.family());
    }

    @Nullable
    IpAddress routableAddress(IpFamily family) {
        for (IpPrefix prefix : config.addresses()) {
            if (prefix.address().family() == family && !LINK_LOCAL.contains(prefix.address())) {
                return prefix.address();
            }
        }
        return null;
    }

    void setUp(boolean value) {
        up = value;
    }

    void configure(RsvpInterface newConfig) {
        config = newConfig;
        pool.resize(newConfig.bandwidth());
    }

    private @Nullable IpAddress addressFacing(IpAddress neighbor) {
        for (IpPrefix prefix : config.addresses()) {
            if (prefix.contains(neighbor)) {
                return prefix.address();
            }
        }
        return null;
    }
}
