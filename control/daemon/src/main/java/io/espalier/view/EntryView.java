package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.espalier.address.IpAddress;
import io.espalier.forwarding.EntryReport;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
        @Nullable Long rate,
        List<Branch> branches) {
    record Branch(
            String action,
            @JsonProperty("interface") @Nullable String port,
            @Nullable IpAddress nextHop,
            @Nullable String mac,
            List<Integer> labels,
            long packets,
            long bytes,
            long drops,
            @Nullable Long rate) {}

    /** The trees that start here by name, then the others by label. */
    public static List<EntryView> of(List<EntryReport> entries) {
        return withRates(List.of(), entries);
    }

    /** The later entries, with their rates since the earlier ones. */
    public static List<EntryView> withRates(List<EntryReport> earlier, List<EntryReport> later) {
        Map<String, EntryReport> before = new HashMap<>();
        earlier.forEach(entry -> before.put(entry.inLabel() + " " + entry.name(), entry));
        return later.stream()
                .sorted(Comparator.comparingInt((EntryReport entry) -> Objects.requireNonNullElse(entry.inLabel(), 0))
                        .thenComparing(entry -> String.valueOf(entry.name())))
                .map(entry -> of(entry, before.getOrDefault(entry.inLabel() + " " + entry.name(), entry)))
                .toList();
    }

    private static EntryView of(EntryReport entry, EntryReport before) {
        TreeId tree = entry.tree();
        boolean comparable = before.branches().size() == entry.branches().size();
        long elapsedNs = comparable ? entry.readNs() - before.readNs() : 0;
        List<Branch> branches = new ArrayList<>();
        for (EntryReport.BranchReport branch : entry.branches()) {
            long bytesBefore =
                    comparable ? before.branches().get(branches.size()).counts().bytes() : 0;
            branches.add(of(branch, rate(branch.counts().bytes() - bytesBefore, elapsedNs)));
        }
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
                rate(entry.counts().bytes() - before.counts().bytes(), elapsedNs),
                branches);
    }

    private static Branch of(EntryReport.BranchReport branch, @Nullable Long rate) {
        return new Branch(
                Words.of(branch.action()),
                branch.port(),
                branch.nextHop(),
                branch.mac() == null ? null : branch.mac().toString(),
                branch.labels(),
                branch.counts().packets(),
                branch.counts().bytes(),
                branch.counts().drops(),
                rate);
    }

    private static @Nullable Long rate(long bytes, long elapsedNs) {
        return elapsedNs > 0 && bytes >= 0 ? Long.valueOf(Math.round(bytes * 8e9 / elapsedNs)) : null;
    }
}
