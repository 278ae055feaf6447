package io.espalier.te.tree;

/** What makes one tree better than another (RFC 8306 §3.6.1). */
public enum Objective {
    /** Each leaf is as near to the root as it can be. */
    SHORTEST,
    /** The metrics of all links add up to as little as they can. */
    MIN_COST
}
