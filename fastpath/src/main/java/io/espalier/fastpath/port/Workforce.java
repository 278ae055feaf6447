package io.espalier.fastpath.port;

import java.util.List;

/**
 * The workers that ports are spread over.
 *
 * @param nodes the NUMA node of each
 * @param receivers how many of them, from the first, read receive queues
 */
public record Workforce(List<Integer> nodes, int receivers) {
    public int size() {
        return nodes.size();
    }

    /** How many read each burst. */
    public int consumers() {
        return size() / receivers;
    }
}
