package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.engine.status.Copy;
import java.util.List;

/** Where a tree's packets leave this router's part in it. */
public sealed interface Outlet permits Branch, Outlet.Local, Outlet.Joined {
    default List<Copy> copies() {
        return List.of();
    }

    default boolean delivers() {
        return false;
    }

    /** Delivery at this router, as a leaf. */
    enum Local implements Outlet {
        DELIVERY;

        @Override
        public boolean delivers() {
            return true;
        }
    }

    /** The outlet of another LSP, as where a detour leaves the LSP that it protects, and where it meets it again. */
    record Joined(Outlet other) implements Outlet {
        @Override
        public List<Copy> copies() {
            return other.copies();
        }

        @Override
        public boolean delivers() {
            return other.delivers();
        }
    }
}
