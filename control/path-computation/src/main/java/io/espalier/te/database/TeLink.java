package io.espalier.te.database;

import io.espalier.address.IpAddress;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One direction of a link. A LAN is a link from each of its routers to each other one.
 *
 * @param unreserved bits a second that can still be booked at each setup priority, from 0 to 7 (RFC 3630 §2.5.8)
 * @param adminGroups the bits that affinities are matched against
 * @param localAddresses those of the interface that it leaves by
 * @param remoteAddresses those of the interface that it arrives at
 */
public record TeLink(
        LinkId id,
        long metric,
        List<Long> unreserved,
        int adminGroups,
        List<IpAddress> localAddresses,
        List<IpAddress> remoteAddresses) {
    public static final int PRIORITIES = 8;

    /** Keeps the cost of any tree far from overflow. */
    public static final long MAX_METRIC = 100_000_000_000L;

    /** The bandwidth of a link without admission control. */
    public static final long UNLIMITED = Long.MAX_VALUE;

    private static final List<Long> NO_LIMIT = atEveryPriority(UNLIMITED);

    public TeLink {
        unreserved = List.copyOf(unreserved);
        localAddresses = List.copyOf(localAddresses);
        remoteAddresses = List.copyOf(remoteAddresses);
        if (metric < 0 || metric > MAX_METRIC || unreserved.size() != PRIORITIES) {
            throw new IllegalArgumentException(id + " needs a metric from 0 to " + MAX_METRIC + ", and 8 bandwidths");
        }
    }

    /** A link with unlimited bandwidth, in no group, and without addresses. */
    public static TeLink of(LinkId id, long metric) {
        return new TeLink(id, metric, NO_LIMIT, 0, List.of(), List.of());
    }

    public static List<Long> atEveryPriority(long bandwidth) {
        return List.copyOf(Collections.nCopies(PRIORITIES, bandwidth));
    }

    public String from() {
        return id.from();
    }

    public String to() {
        return id.to();
    }

    /** The numbers of the bits in {@link #adminGroups}. */
    public List<Integer> groupNumbers() {
        return IntStream.range(0, Integer.SIZE)
                .filter(bit -> (adminGroups >>> bit & 1) != 0)
                .boxed()
                .toList();
    }

    public TeLink withUnreserved(List<Long> value) {
        return new TeLink(id, metric, value, adminGroups, localAddresses, remoteAddresses);
    }

    public TeLink withAdminGroups(int value) {
        return new TeLink(id, metric, unreserved, value, localAddresses, remoteAddresses);
    }

    public TeLink withAddresses(List<IpAddress> local, List<IpAddress> remote) {
        return new TeLink(id, metric, unreserved, adminGroups, local, remote);
    }
}
