package io.espalier.te.tree;

import io.espalier.te.database.TeLink;

/** Something that stands between the root and a leaf. */
public sealed interface Obstacle {
    /** No links lead to the leaf, whatever the constraints. */
    record Disconnected() implements Obstacle {}

    /** The link has only so many bits a second available at the tree's priority. */
    record Bandwidth(TeLink link, long available) implements Obstacle {}

    record Affinity(TeLink link) implements Obstacle {}

    record ExcludedLink(TeLink link) implements Obstacle {}

    record ExcludedRouter(String router) implements Obstacle {}

    /** The shortest way that the other constraints and the kept paths allow needs so many hops. */
    record HopLimit(int needed) implements Obstacle {}

    /** The router would have to make a second copy. */
    record CannotBranch(String router) implements Obstacle {}
}
