package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Session;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an LSP's packets cross this router from one upstream, for LSP ping.
 *
 * @param inLabel null at the ingress, and until a label is given
 * @param endsAs this router's addresses that are leaves
 */
public record Passage(Identity lsp, @Nullable Integer inLabel, List<IpAddress> endsAs, List<Way> ways) {
    /** An LSP as RSVP names it. */
    public record Identity(Session session, IpAddress sender, int lspId) {}

    /** One copy, and the leaves that it is for. */
    public record Way(Copy copy, List<IpAddress> leaves) {}
}
