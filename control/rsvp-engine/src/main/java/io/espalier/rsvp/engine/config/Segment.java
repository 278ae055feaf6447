package io.espalier.rsvp.engine.config;

/**
 * A point-to-point LSP that trees use as one link, unseen by the routers along it (RFC 4875 §16 and §17). A leaf takes
 * it when the next hop of its path is the segment's far end, or when its path runs along the segment's.
 *
 * @param tail the far end, and the path to it
 */
public record Segment(String name, Leaf tail, SegmentMode mode, Constraints constraints) {}
