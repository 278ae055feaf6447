package io.espalier.daemon;

import io.espalier.api.ApiClient;
import io.espalier.api.ApiServer;
import io.espalier.api.RouterDirectories;
import io.espalier.commit.Commits;
import io.espalier.journal.Journal;
import io.espalier.shm.FastPathClient;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The life of one control process. When it ends, the fast path and the kernel's settings stay as they are. */
public final class Daemon {
    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
    private static final Duration TRIAL_CHECK = Duration.ofMillis(500);

    private final RouterDirectories directories;
    private final Path startupFile;
    private final boolean resume;
    private final Map<String, ApiServer.Handler> moreHandlers;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile boolean started;

    /**
     * Opens nothing yet.
     *
     * @param resume whether to start from the last applied configuration even if the file has changed
     * @param moreHandlers are served on the API's socket beside the daemon's own
     */
    public Daemon(
            RouterDirectories directories,
            Path startupFile,
            boolean resume,
            Map<String, ApiServer.Handler> moreHandlers) {
        this.moreHandlers = moreHandlers;
        this.directories = directories;
        this.startupFile = startupFile;
        this.resume = resume;
    }

    /** Runs until {@link #stop}, or until a {@link Failure}. */
    @SuppressWarnings({"try", "FutureReturnValueIgnored"
    }) // The claim and the server are only held; failures reach `ended`.
    public void run() throws IOException {
        try (Closeable claim = directories.claim("control");
                Journal journal = new Journal(directories.journal())) {
            Commits commits = new Commits(journal, startupFile, resume, InstantSource.system());
            FastPathClient fastPath = new FastPathClient(directories.sharedMemory());
            try (Router router = new Router(commits.previous(), commits.running(), directories, fastPath, journal)) {
                ControlAgent agent = new ControlAgent(router, ended);
                WebListener web = new WebListener(agent, new ApiClient(directories));
                Resources resources = new Resources(agent, commits, journal, web, () -> started);
                Map<String, ApiServer.Handler> handlers = new HashMap<>(resources.handlers());
                handlers.putAll(moreHandlers);
                try (web;
                        ApiServer api = new ApiServer(directories.apiSocket(), handlers)) {
                    router.started().thenAcceptAsync(problems -> onStarted(commits, web, problems));
                    agent.run();
                }
            }
            ended.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Makes {@link #run} return. Any thread may call it. */
    public void stop() {
        ended.complete(true);
    }

    private void watchTrials(Commits commits, Commits.Target router) {
        Thread watcher = new Thread(
                () -> {
                    while (!ended.isDone()) {
                        try {
                            commits.endOverdueTrial(router);
                        } catch (RuntimeException e) {
                            LOG.error(
                                    "cannot undo the unconfirmed commit: {}",
                                    PlainText.of(String.valueOf(e.getMessage())));
                        }
                        LockSupport.parkNanos(TRIAL_CHECK.toNanos());
                    }
                },
                "trials");
        watcher.setDaemon(true);
        watcher.start();
    }

    /** A new file must work whole. A configuration that has run before starts with the ports that there are. */
    private void onStarted(Commits commits, WebListener web, List<String> portProblems) {
        try {
            List<String> problems = Stream.concat(portProblems.stream(), web.follow(commits.running()).stream())
                    .toList();
            if (commits.isUntried() && !problems.isEmpty()) {
                throw new Failure(problems.get(0));
            }
            commits.confirmStart();
            Files.writeString(directories.readyMark(), "");
            started = true;
            watchTrials(commits, web);
            problems.forEach(problem -> LOG.warn("{}", PlainText.of(problem)));
            LOG.info(
                    "ready, with commit {}: {}",
                    commits.current().number(),
                    commits.running().summary());
        } catch (IOException e) {
            ended.completeExceptionally(
                    new Failure("cannot write " + directories.readyMark() + "; check the disk's free space", e));
        } catch (RuntimeException e) {
            ended.completeExceptionally(e);
        }
    }
}
