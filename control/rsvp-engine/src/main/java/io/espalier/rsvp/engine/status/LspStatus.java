package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One LSP at this router. A tunnel has two while one replaces the other.
 *
 * @param name the tunnel's name. It may come from a neighbour, and hold any character.
 * @param bandwidth bits a second
 * @param pathMtu the smallest MTU on the way to any leaf that is up, if that is known
 * @param upstreams none at the ingress; more than one at a cross-over or a re-merge
 * @param branches the next hops that have given a label
 */
public record LspStatus(
        String name,
        TreeId tree,
        int lspId,
        Signalling signalling,
        Role role,
        long bandwidth,
        @Nullable Integer pathMtu,
        List<PreviousHop> upstreams,
        List<Copy> branches,
        List<LeafStatus> leaves) {
    public LspStatus {
        upstreams = List.copyOf(upstreams);
        branches = List.copyOf(branches);
        leaves = List.copyOf(leaves);
    }

    /** The label on which traffic arrives; the oldest, if there are several. */
    public @Nullable Integer inLabel() {
        return upstreams.stream()
                .map(PreviousHop::label)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** The router's place in the tree. */
    public enum Role {
        INGRESS,
        TRANSIT,
        BRANCH,
        LEAF,
        /** Both a leaf and on the way to others. */
        BUD
    }

    /**
     * A neighbour that the LSP comes from.
     *
     * @param interfaceName null if the neighbour is at the far end of a segment
     * @param label the label given to it, if one has been
     */
    public record PreviousHop(
            @Nullable String interfaceName,
            IpAddress address,
            @Nullable Integer label) {}
}
