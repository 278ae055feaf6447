package io.espalier.rsvp.engine.config;

/** How a tree's packets travel in a {@link Segment}. */
public enum SegmentMode {
    /** Under a second label, so that many trees share the segment (RFC 4206). */
    NESTED,
    /** Under the segment's label alone, so that each tree needs a segment to itself (RFC 5150). */
    STITCHED
}
