package io.espalier.rsvp.engine.config;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How the router as a whole speaks RSVP.
 *
 * @param refresh the mean time between refreshes
 * @param hello the time between Hellos, by which a neighbour's restart is noticed; zero sends none
 * @param packLeaves whether the ingress fills each Path message with leaves
 * @param signatureBytes the room to leave in each datagram for the host to sign it
 * @param reMerge what to do where two branches of a tree meet again
 * @param p2mp false makes this a plain RFC 3209 router, which rejects P2MP sessions
 * @param branching false refuses any leaf that would need a second copy of a packet
 * @param integrity false refuses LSPs that require LSP integrity
 * @param leafConfirm whether, as a leaf, the router asks for a ResvConf
 * @param leafNotify whether, as a leaf, the router asks for Notify messages
 * @param segmentsOnDemand how to cross a router that rejects P2MP; null reports the rejection instead
 * @param drafts whether the router also speaks the pre-standard signalling, Join and Leave
 * @param labels the labels to allocate from
 * @param maxSubLsps the most sub-LSPs that neighbours may set up here
 * @param maxSubLspsPerNeighbor the most that any one neighbour may
 * @param labelHoldDown how long a freed label is kept from being used again
 * @param restartTime how long neighbours should wait for this router's control process; zero turns graceful restart off
 * @param recoveryTime how long forwarding entries that outlived a restart wait to be signalled again
 */
public record RsvpOptions(
        Duration refresh,
        Duration hello,
        boolean packLeaves,
        int signatureBytes,
        ReMerge reMerge,
        boolean p2mp,
        boolean branching,
        boolean integrity,
        boolean leafConfirm,
        boolean leafNotify,
        @Nullable SegmentMode segmentsOnDemand,
        boolean drafts,
        LabelRange labels,
        int maxSubLsps,
        int maxSubLspsPerNeighbor,
        Duration labelHoldDown,
        Duration restartTime,
        Duration recoveryTime) {
    public RsvpOptions {
        Require.within(refresh.toMillis(), 1, Integer.MAX_VALUE, "the refresh period in milliseconds");
        Require.within(hello.toMillis(), 0, Integer.MAX_VALUE, "the Hello interval in milliseconds");
        Require.within(maxSubLsps, 1, Integer.MAX_VALUE, "the limit on sub-LSPs");
        Require.within(maxSubLspsPerNeighbor, 1, Integer.MAX_VALUE, "the limit on a neighbour's sub-LSPs");
        Require.within(labelHoldDown.toMillis(), 0, Integer.MAX_VALUE, "the hold-down of labels in milliseconds");
        Require.within(restartTime.toMillis(), 0, Integer.MAX_VALUE, "the restart time in milliseconds");
        Require.within(recoveryTime.toMillis(), 1, Integer.MAX_VALUE, "the recovery time in milliseconds");
    }

    /** The two policies of RFC 4875 §18.1.1. */
    public enum ReMerge {
        /** Refuse the later branch, so that the router that made it can move it. */
        SIGNAL,
        /** Accept both branches, and drop the traffic of one. */
        PERSIST
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Sets the components that differ from their defaults. */
    public static final class Builder {
        private Duration refresh = Duration.ofSeconds(30);
        private Duration hello = Duration.ofSeconds(1);
        private boolean packLeaves;
        private int signatureBytes;
        private ReMerge reMerge = ReMerge.SIGNAL;
        private boolean p2mp = true;
        private boolean branching = true;
        private boolean integrity = true;
        private boolean leafConfirm;
        private boolean leafNotify;
        private @Nullable SegmentMode segmentsOnDemand;
        private boolean drafts;
        private LabelRange labels = LabelRange.ALL;
        private int maxSubLsps = 1_000_000;
        private int maxSubLspsPerNeighbor = 500_000;
        private Duration labelHoldDown = Duration.ofSeconds(30);
        private Duration restartTime = Duration.ofSeconds(30);
        private Duration recoveryTime = Duration.ofSeconds(60);

        private Builder() {}

        public Builder refresh(Duration value) {
            refresh = value;
            return this;
        }

        public Builder hello(Duration value) {
            hello = value;
            return this;
        }

        public Builder packLeaves(boolean value) {
            packLeaves = value;
            return this;
        }

        public Builder signatureBytes(int value) {
            signatureBytes = value;
            return this;
        }

        public Builder reMerge(ReMerge value) {
            reMerge = value;
            return this;
        }

        public Builder p2mp(boolean value) {
            p2mp = value;
            return this;
        }

        public Builder branching(boolean value) {
            branching = value;
            return this;
        }

        public Builder integrity(boolean value) {
            integrity = value;
            return this;
        }

        public Builder leafConfirm(boolean value) {
            leafConfirm = value;
            return this;
        }

        public Builder leafNotify(boolean value) {
            leafNotify = value;
            return this;
        }

        public Builder segmentsOnDemand(@Nullable SegmentMode value) {
            segmentsOnDemand = value;
            return this;
        }

        public Builder drafts(boolean value) {
            drafts = value;
            return this;
        }

        public Builder labels(LabelRange value) {
            labels = value;
            return this;
        }

        public Builder maxSubLsps(int value) {
            maxSubLsps = value;
            return this;
        }

        public Builder maxSubLspsPerNeighbor(int value) {
            maxSubLspsPerNeighbor = value;
            return this;
        }

        public Builder labelHoldDown(Duration value) {
            labelHoldDown = value;
            return this;
        }

        public Builder restartTime(Duration value) {
            restartTime = value;
            return this;
        }

        public Builder recoveryTime(Duration value) {
            recoveryTime = value;
            return this;
        }

        public RsvpOptions build() {
            return new RsvpOptions(
                    refresh,
                    hello,
                    packLeaves,
                    signatureBytes,
                    reMerge,
                    p2mp,
                    branching,
                    integrity,
                    leafConfirm,
                    leafNotify,
                    segmentsOnDemand,
                    drafts,
                    labels,
                    maxSubLsps,
                    maxSubLspsPerNeighbor,
                    labelHoldDown,
                    restartTime,
                    recoveryTime);
        }
    }
}
