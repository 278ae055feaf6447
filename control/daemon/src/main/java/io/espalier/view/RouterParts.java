package io.espalier.view;

import io.espalier.computation.PathComputation;
import io.espalier.config.RouterConfig;
import io.espalier.echo.Responder;
import io.espalier.forwarding.Forwarding;
import io.espalier.guard.Guard;
import io.espalier.kernel.Kernel;
import io.espalier.listeners.Listeners;
import io.espalier.rsvp.engine.Engine;
import io.espalier.rsvp.engine.status.LspHandle;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.shm.FastPathClient;
import io.espalier.transport.RsvpTransport;
import java.util.List;

/** What views read. It may be used only on the thread that owns the parts. */
public record RouterParts(
        RouterConfig config,
        Engine engine,
        PathComputation paths,
        Guard guard,
        Listeners listeners,
        Forwarding forwarding,
        Kernel kernel,
        RsvpTransport transport,
        Responder echoes,
        FastPathClient fastPath,
        long nowNs) {
    public List<LspHandle> lspHandles() {
        return engine.lspHandles(nowNs);
    }

    public List<LspStatus> lsps() {
        return engine.lsps(nowNs);
    }
}
