package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.espalier.address.IpAddress;
import io.espalier.forwarding.EntryReport;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One entry of the fast path's table. */
public record EntryView(
        @Nullable Integer inLabel,
        @Nullable String name,
        String source,
        @Nullable IpAddress ingress,
        @Nullable Long p2mpId,
        @Nullable Long tunnelId,
        long packets,
        long bytes,
        long policed,
        List<Branch> branches) {
    record Branch(
            String action,
            @JsonProperty("interface") @Nullable String port,
            @Nullable IpAddress nextHop,
            @Nullable String mac,
            List<Integer> labels,
            long packets,
            long bytes,
            long drops) {}

    /** The trees that start here by name, then the others by label. */
    public static List<EntryView> of(List<EntryReport> entries) {
        return entries.stream()
                .sorted(Comparator.comparingInt((EntryReport entry) -> Objects.requireNonNullElse(entry.inLabel(), 0))
                        .thenComparing(entry -> String.valueOf(entry.name())))
                .map(EntryView::of)
                .toList();
    }

    private static EntryView of(EntryReport entry) {
        TreeId tree = entry.tree();
        return new EntryView(
                entry.inLabel(),
                entry.name(),
                tree == null ? "static" : "rsvp",
                tree == null ? null : tree.ingress(),
                Words.p2mpId(tree),
                Words.tunnelId(tree),
                entry.counts().packets(),
                entry.counts().bytes(),
                entry.counts().policed(),
                entry.branches().stream().map(EntryView::of).toList());
    }

    private static Branch of(EntryReport.BranchReport branch) {
        return new Branch(
                Words.of(branch.action()),
                branch.port(),
                branch.nextHop(),
                branch.mac() == null ? null : branch.mac().toString(),
                branch.labels(),
                branch.counts().packets(),
                branch.counts().bytes(),
                branch.counts().drops());
    }
}
