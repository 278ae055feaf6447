package io.espalier.guard;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.RsvpAccess;
import io.espalier.rsvp.engine.config.RsvpInterface;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** One RSVP interface: who is on it, and how many messages each of them may still send. */
final class Gate {
    private static final int MOST_NEIGHBORS = 1024;
    private static final long SECOND_NS = Duration.ofSeconds(1).toNanos();
    private static final IpPrefix LINK_LOCAL = IpPrefix.parse("fe80::/10");

    private final RsvpInterface link;
    private final RsvpAccess access;
    private final Map<IpAddress, Allowance> neighbors = new HashMap<>();
    /** Anybody can make up addresses, so all that are not on the link, or that find the table full, share one. */
    private final Allowance others = new Allowance();

    private final Allowance challenges = new Allowance();

    Gate(RsvpInterface link, RsvpAccess access) {
        this.link = link;
        this.access = access;
    }

    String name() {
        return link.name();
    }

    Optional<String> keyChain() {
        return Optional.ofNullable(access.keyChain());
    }

    boolean isOnLink(IpAddress address) {
        RsvpInterface.Unnumbered ends = link.unnumbered();
        return (ends != null && ends.neighbor().equals(address))
                || LINK_LOCAL.contains(address)
                || facing(address).isPresent();
    }

    /** This router's address in the same network. */
    Optional<IpAddress> facing(IpAddress neighbor) {
        return link.addresses().stream()
                .filter(prefix -> prefix.contains(neighbor))
                .map(IpPrefix::address)
                .findFirst();
    }

    boolean admits(IpAddress sender, long nowNs) {
        Allowance allowance = neighbors.get(sender);
        if (allowance == null && neighbors.size() < MOST_NEIGHBORS && isOnLink(sender)) {
            allowance = new Allowance();
            neighbors.put(sender, allowance);
        }
        return (allowance != null ? allowance : others).take(nowNs);
    }

    /** A challenge bears no signature, so it must not use up the allowance of the neighbour that it names. */
    boolean admitsChallenge(long nowNs) {
        return challenges.take(nowNs);
    }

    void forgetIdle(long nowNs) {
        neighbors.values().removeIf(allowance -> allowance.fullAtNs <= nowNs);
    }

    /** A token bucket that holds one second's messages. */
    private final class Allowance {
        private long fullAtNs = Long.MIN_VALUE;

        boolean take(long nowNs) {
            long nextNs = Math.max(fullAtNs, nowNs) + SECOND_NS / access.messageLimit();
            if (nextNs - nowNs > SECOND_NS) {
                return false;
            }
            fullAtNs = nextNs;
            return true;
        }
    }
}
