package io.espalier.te.database;

import io.espalier.address.IpAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The network at one moment. It never changes, so any thread may read it. */
public final class TeDatabase {
    public static final TeDatabase EMPTY = new TeDatabase(List.of(), List.of());

    private final List<TeNode> nodes;
    private final List<TeLink> links;
    private final Map<String, Integer> indexes = new HashMap<>();
    private final Map<IpAddress, TeNode> owners = new HashMap<>();
    private final List<List<TeLink>> leaving = new ArrayList<>();

    /** @throws IllegalArgumentException if two nodes have one name, or a link ends at no node */
    public TeDatabase(List<TeNode> nodes, List<TeLink> links) {
        this.nodes = List.copyOf(nodes);
        this.links = List.copyOf(links);
        for (TeNode node : nodes) {
            if (indexes.putIfAbsent(node.name(), indexes.size()) != null) {
                throw new IllegalArgumentException("two routers are called " + node.name());
            }
            node.addresses().forEach(address -> owners.putIfAbsent(address, node));
            leaving.add(new ArrayList<>(2));
        }
        for (TeLink link : links) {
            TeNode from = nodes.get(indexOf(link.from()));
            TeNode to = nodes.get(indexOf(link.to()));
            link.localAddresses().forEach(address -> owners.putIfAbsent(address, from));
            link.remoteAddresses().forEach(address -> owners.putIfAbsent(address, to));
            leaving.get(indexOf(link.from())).add(link);
        }
    }

    public List<TeNode> nodes() {
        return nodes;
    }

    public List<TeLink> links() {
        return links;
    }

    public boolean has(String node) {
        return indexes.containsKey(node);
    }

    /** The node's place in {@link #nodes}. */
    public int indexOf(String node) {
        Integer index = indexes.get(node);
        if (index == null) {
            throw new IllegalArgumentException("no router is called " + node);
        }
        return index;
    }

    /** The router that has this address, as its ID or on any interface. */
    public Optional<TeNode> ownerOf(IpAddress address) {
        return Optional.ofNullable(owners.get(address));
    }

    public List<TeLink> linksFrom(String node) {
        return Collections.unmodifiableList(leaving.get(indexOf(node)));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TeDatabase that && nodes.equals(that.nodes) && links.equals(that.links);
    }

    @Override
    public int hashCode() {
        return Objects.hash(nodes, links);
    }
}
