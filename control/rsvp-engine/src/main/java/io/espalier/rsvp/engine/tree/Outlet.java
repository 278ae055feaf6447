package io.espalier.rsvp.engine.tree;

/** Where a tree's packets leave this router's part in it. */
public sealed interface Outlet permits Branch, Outlet.Local {
    /** Delivery at this router, as a leaf. */
    enum Local implements Outlet {
        DELIVERY
    }
}
