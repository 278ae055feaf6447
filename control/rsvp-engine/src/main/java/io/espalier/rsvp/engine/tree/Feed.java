package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.codec.object.RsvpError;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;

/** The sub-LSPs that come from one upstream and take one outlet. However many they are, they need one copy. */
public final class Feed {
    private final Upstream upstream;
    private final Outlet outlet;
    private final Set<SubLsp> members = new LinkedHashSet<>(2);
    private int reserved;
    private boolean installed;

    Feed(Upstream upstream, Outlet outlet) {
        this.upstream = upstream;
        this.outlet = outlet;
    }

    public Outlet outlet() {
        return outlet;
    }

    public Collection<SubLsp> members() {
        return members;
    }

    /** Whether packets are wanted. */
    public boolean isReserved() {
        return reserved > 0;
    }

    /** Whether the host has acknowledged the entry that carries them. */
    public boolean isInstalled() {
        return installed;
    }

    public void markInstalled() {
        installed = true;
        members.forEach(member -> member.path().touch());
    }

    /** Refuses the members that wait for packets. */
    public void refuse(RsvpError error) {
        members.stream().filter(SubLsp::isReserved).toList().forEach(member -> member.refuse(error));
    }

    void add(SubLsp member) {
        members.add(member);
    }

    void remove(SubLsp member) {
        members.remove(member);
        if (members.isEmpty()) {
            upstream.forget(this);
        }
    }

    void countReserved(int change) {
        boolean was = isReserved();
        reserved += change;
        installed &= isReserved();
        if (was != isReserved() || upstream.lsp().upstreams().size() > 1) {
            upstream.lsp().touch();
        }
    }
}
