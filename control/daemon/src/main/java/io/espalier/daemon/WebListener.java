package io.espalier.daemon;

import io.espalier.api.ApiClient;
import io.espalier.commit.Commits;
import io.espalier.config.RouterConfig;
import io.espalier.config.WebSettings;
import io.espalier.text.Failure;
import io.espalier.web.Watched;
import io.espalier.web.WebServer;
import java.util.List;
import java.util.Optional;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Stands before the router when a configuration is applied, and keeps the TCP listener where that says. */
final class WebListener implements Commits.Target, AutoCloseable {
    private final Commits.Target router;
    private final List<Watched> self;
    private Optional<WebSettings> wanted = Optional.empty();
    private @Nullable WebServer server;
    private volatile Optional<String> problem = Optional.empty();

    WebListener(Commits.Target router, ApiClient api) {
        this.router = router;
        self = List.of(new Watched(null, api::get));
    }

    @Override
    public synchronized Optional<String> prepare(RouterConfig next) {
        return router.prepare(next).or(() -> next.web().equals(wanted) ? Optional.empty() : follow(next));
    }

    @Override
    public void configure(RouterConfig chosen) {
        router.configure(chosen);
        follow(chosen);
    }

    /** Listens as the configuration says, and returns why it cannot, if it cannot. */
    synchronized Optional<String> follow(RouterConfig config) {
        if (!config.web().equals(wanted) || problem.isPresent()) {
            close();
            wanted = config.web();
            try {
                server = wanted.map(web -> new WebServer(web.socket(), self)).orElse(null);
                problem = Optional.empty();
            } catch (Failure e) {
                problem = Optional.of("web: " + e.getMessage());
            }
        }
        return problem;
    }

    Optional<String> problem() {
        return problem;
    }

    @Override
    public synchronized void close() {
        CloseHelper.close(server);
        server = null;
    }
}
