package io.espalier.kernel;

import io.espalier.bindings.netlink.Link;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The Linux interfaces of this namespace, as last heard. */
public final class Links {
    private final Map<String, Link> byName = new HashMap<>();
    private final Map<Integer, Link> byIndex = new HashMap<>();

    Links() {}

    public Optional<Link> named(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    public Optional<Link> numbered(int index) {
        return Optional.ofNullable(byIndex.get(index));
    }

    public boolean isUp(String name) {
        return named(name).filter(Link::carrier).isPresent();
    }

    Collection<Link> all() {
        return List.copyOf(byIndex.values());
    }

    void put(Link link) {
        remove(link);
        byIndex.put(link.index(), link);
        byName.put(link.name(), link);
    }

    void remove(Link link) {
        Link known = byIndex.remove(link.index());
        if (known != null) {
            byName.remove(known.name(), known);
        }
    }
}
