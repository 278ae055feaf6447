package io.espalier.rsvp.engine.notification;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rules that NOTIFY_REQUEST and RESV_CONFIRM share in a Resv (RFC 4875 §8.1, and §8.2 with erratum 2485). */
final class Requests {
    private Requests() {}

    /**
     * The request for a Resv that lists these leaves: none, the only one as it came, or this router's own where it asks
     * itself, merges several, or has changed the sub-group fields.
     *
     * @param asksItself whether a leaf at this router asks
     */
    static <T extends RsvpObject> @Nullable T merged(
            List<SubLsp> subLsps, Class<T> kind, boolean asksItself, Function<IpAddress, T> own) {
        ResvState only = null;
        for (SubLsp subLsp : subLsps) {
            ResvState resv = subLsp.resv();
            if (resv == null ? !asksItself : resv.find(kind) == null) {
                continue;
            }
            if (resv == null || resv.outPath().isReoriginated() || (only != null && !only.equals(resv))) {
                Lsp lsp = subLsp.path().lsp();
                return own.apply(lsp.node().routerAddress(lsp.id().family()));
            }
            only = resv;
        }
        return only == null ? null : only.find(kind);
    }

    /** The given leaves that are reached through a next hop, by the Resv that they came in. */
    static Map<ResvState, List<SubLsp>> byResv(List<SubLsp> subLsps) {
        Map<ResvState, List<SubLsp>> byResv = new LinkedHashMap<>();
        for (SubLsp subLsp : subLsps) {
            if (subLsp.resv() != null) {
                byResv.computeIfAbsent(subLsp.resv(), key -> new ArrayList<>()).add(subLsp);
            }
        }
        return byResv;
    }
}
