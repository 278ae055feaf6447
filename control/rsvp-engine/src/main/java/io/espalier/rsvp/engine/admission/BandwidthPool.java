package io.espalier.rsvp.engine.admission;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The reservable bandwidth of one link, and who holds it. */
public final class BandwidthPool {
    /** About 4 Tbit/s. With this limit on each booking, no sum can overflow. */
    private static final long LARGEST_DEMAND = 1L << 42;

    private final Map<Object, Booking> bookings = new HashMap<>();
    private final long[] reserved = new long[Demand.PRIORITIES];
    private final List<Set<Booking>> byPriority = Stream.<Set<Booking>>generate(LinkedHashSet::new)
            .limit(Demand.PRIORITIES)
            .toList();
    private long capacity;

    public BandwidthPool(long capacity) {
        this.capacity = capacity;
    }

    public long capacity() {
        return capacity;
    }

    /** What is booked at each holding priority. */
    public List<Long> reserved() {
        return Arrays.stream(reserved).boxed().toList();
    }

    /** Changes the capacity, and preempts what no longer fits. */
    public void resize(long newCapacity) {
        capacity = newCapacity;
        preemptUntilFree(0, -1, null);
    }

    /**
     * Books bandwidth, preempting lower priorities if it must.
     *
     * @param sharing claims with equal keys share one booking, as large as the largest of them
     * @return null if there is no room, in which case nobody has been preempted
     */
    public @Nullable Claim claim(Object sharing, Claim.Holder holder, Demand demand) {
        Booking booking = bookings.get(sharing);
        if (booking == null) {
            booking = new Booking(sharing);
        }
        for (Claim claim : booking.claims) {
            if (claim.holder.equals(holder) && claim.demand.equals(demand)) {
                claim.uses++;
                return claim;
            }
        }
        long extra = Math.max(0, demand.bandwidth() - booking.amount);
        long ownBelow = booking.priority > demand.setupPriority() ? booking.amount : 0;
        if (demand.bandwidth() > LARGEST_DEMAND || extra > freeAt(demand.setupPriority()) - ownBelow) {
            return null;
        }
        preemptUntilFree(extra, demand.setupPriority(), booking);
        Claim claim = new Claim(booking, holder, demand);
        booking.claims.add(claim);
        booking.recount();
        return claim;
    }

    private long freeAt(int priority) {
        long free = capacity;
        for (int held = 0; held <= priority; held++) {
            free -= reserved[held];
        }
        return free;
    }

    private void preemptUntilFree(long needed, int setupPriority, @Nullable Booking spared) {
        int lowest = Demand.PRIORITIES - 1;
        int priority = lowest;
        while (priority > setupPriority && freeAt(lowest) < needed) {
            Optional<Booking> victim = byPriority.get(priority).stream()
                    .filter(booking -> !booking.equals(spared))
                    .findFirst();
            if (victim.isPresent()) {
                victim.get().preempt();
            } else {
                priority--;
            }
        }
    }

    /** Bandwidth that is set aside once, however many sub-LSPs, or LSPs of one tunnel, use it. */
    final class Booking {
        private final Object sharing;
        private final List<Claim> claims = new ArrayList<>(1);
        private long amount;
        private int priority;

        private Booking(Object sharing) {
            this.sharing = sharing;
        }

        void remove(Claim claim) {
            if (claims.remove(claim)) {
                recount();
            }
        }

        private void preempt() {
            List<Claim> losers = List.copyOf(claims);
            claims.clear();
            recount();
            losers.stream().map(claim -> claim.holder).distinct().forEach(Claim.Holder::preempted);
        }

        private void recount() {
            reserved[priority] -= amount;
            byPriority.get(priority).remove(this);
            amount = 0;
            priority = Demand.PRIORITIES - 1;
            for (Claim claim : claims) {
                amount = Math.max(amount, claim.demand.bandwidth());
                priority = Math.min(priority, claim.demand.holdPriority());
            }
            reserved[priority] += amount;
            if (amount > 0) {
                byPriority.get(priority).add(this);
            }
            if (claims.isEmpty()) {
                bookings.remove(sharing);
            } else {
                bookings.put(sharing, this);
            }
        }
    }
}
