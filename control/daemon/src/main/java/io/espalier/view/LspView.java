package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.rsvp.engine.status.Signalling;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One LSP at this router. */
public record LspView(
        String name,
        IpAddress ingress,
        @Nullable Long p2mpId,
        @Nullable Long tunnelId,
        int lspId,
        String signalling,
        String role,
        long bandwidth,
        @Nullable Integer pathMtu,
        @Nullable Integer inLabel,
        List<Upstream> upstreams,
        List<Branch> branches,
        List<Leaf> leaves) {
    record Upstream(
            @JsonProperty("interface") @Nullable String port,
            IpAddress address,
            @Nullable Integer label) {}

    record Branch(
            @JsonProperty("interface") String port, IpAddress nextHop, List<Integer> labels, List<Branch> backup) {
        static Branch of(Copy copy) {
            return new Branch(
                    copy.interfaceName(),
                    copy.nextHop(),
                    copy.labels(),
                    copy.backup().stream().map(Branch::of).toList());
        }
    }

    record Leaf(
            IpAddress to,
            String state,
            String protection,
            List<Hop> route,
            @Nullable Fault error,
            @Nullable Long nextRetryMs) {}

    record Hop(IpAddress address, @Nullable Integer label, String protection) {}

    record Fault(int code, int value, String text, IpAddress reporter) {
        static @Nullable Fault of(@Nullable Failure failure) {
            return failure == null
                    ? null
                    : new Fault(failure.code(), failure.value(), failure.text(), failure.reporter());
        }
    }

    public static LspView of(LspStatus lsp) {
        return new LspView(
                lsp.name(),
                lsp.tree().ingress(),
                Words.p2mpId(lsp.tree()),
                Words.tunnelId(lsp.tree()),
                lsp.lspId(),
                signallingOf(lsp),
                Words.of(lsp.role()),
                lsp.bandwidth(),
                lsp.pathMtu(),
                lsp.inLabel(),
                lsp.upstreams().stream()
                        .map(hop -> new Upstream(hop.interfaceName(), hop.address(), hop.label()))
                        .toList(),
                lsp.branches().stream().map(Branch::of).toList(),
                lsp.leaves().stream()
                        .sorted(Comparator.comparing(LeafStatus::to))
                        .map(LspView::of)
                        .toList());
    }

    private static String signallingOf(LspStatus lsp) {
        if (lsp.signalling() != Signalling.STANDARD) {
            return Words.of(lsp.signalling());
        }
        return lsp.tree().pointToPoint() ? "rfc3209" : "rfc4875";
    }

    private static Leaf of(LeafStatus leaf) {
        return new Leaf(
                leaf.to(),
                Words.of(leaf.state()),
                Words.of(leaf.protection()),
                leaf.recordedRoute().stream()
                        .map(router -> new Hop(router.address(), router.label(), Words.of(router.protection())))
                        .toList(),
                Fault.of(leaf.lastError()),
                Words.milliseconds(leaf.nextRetry()));
    }
}
