package io.espalier.rsvp.engine.admission;

/** One holder's share in a booking. All of the holder's sub-LSPs that ask for the same thing count on one claim. */
public final class Claim {
    final BandwidthPool.Booking booking;
    final Holder holder;
    final Demand demand;
    int uses = 1;

    /** What bandwidth is booked for. */
    public interface Holder {
        /** The booking is gone; the holder must stop using the link. */
        void preempted();
    }

    Claim(BandwidthPool.Booking booking, Holder holder, Demand demand) {
        this.booking = booking;
        this.holder = holder;
        this.demand = demand;
    }

    /** Undoes one {@link BandwidthPool#claim}. */
    public void release() {
        if (--uses == 0) {
            booking.remove(this);
        }
    }
}
