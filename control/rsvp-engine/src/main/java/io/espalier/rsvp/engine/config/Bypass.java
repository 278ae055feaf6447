package io.espalier.rsvp.engine.config;

/**
 * A point-to-point LSP round a link or round the router at its far end, which protected LSPs share (RFC 4090 §3.2).
 * One-to-one detours to the same router follow its path.
 *
 * @param protects the interface whose LSPs it protects
 * @param tail the merge point, and the path to it: the next router for link protection, the one after for node
 *     protection
 */
public record Bypass(String protects, Leaf tail, Constraints constraints) {}
