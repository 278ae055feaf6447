package io.espalier.daemon;

import io.espalier.config.RouterConfig;
import io.espalier.echo.Prober;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.Passage;
import io.espalier.text.Failure;
import java.util.List;

/** What LSP ping needs of the router, each part done on the agent's thread. */
record AgentIngress(ControlAgent agent) implements Prober.Ingress {
    @Override
    public RouterConfig config() {
        return agent.call(router -> router.parts().config());
    }

    @Override
    public List<Passage> lspsOf(String tunnel) {
        return agent.call(router -> router.parts().engine().passagesInto(tunnel));
    }

    @Override
    public void send(List<Copy> copies, int ttl, byte[] packet) {
        if (!agent.await(router -> router.parts().forwarding().sendAlong(copies, ttl, packet))) {
            throw new Failure("the fast path is not running; try again once 'espalier status' is content");
        }
    }
}
