package io.espalier.shm;

/** The kinds of {@link Branch}, as they travel. */
public enum BranchAction {
    /** The target is a next hop. */
    FORWARD,
    /** The target is the digest of a port's name. */
    DELIVER,
    LOOK_UP_INNER
}
