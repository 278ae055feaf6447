package io.espalier.view;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.status.BypassStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One {@link BypassStatus}. */
public record BypassView(
        String name,
        IpAddress to,
        String source,
        String state,
        List<IpAddress> route,
        int protecting,
        int carrying,
        LspView.@Nullable Fault error) {
    public static List<BypassView> of(RouterParts router) {
        return router.engine().bypasses().stream().map(BypassView::of).toList();
    }

    private static BypassView of(BypassStatus bypass) {
        return new BypassView(
                bypass.name(),
                bypass.to(),
                bypass.computed() ? "computed" : "configured",
                Words.of(bypass.state()),
                bypass.route(),
                bypass.protecting(),
                bypass.carrying(),
                LspView.Fault.of(bypass.error()));
    }
}
