package io.espalier.daemon;

import io.espalier.computation.Feed;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.journal.Commit;
import io.espalier.journal.Journal;
import io.espalier.text.Failure;
import io.espalier.view.Events;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides which configuration runs, and sees to it that the journal always holds that one. */
final class Commits {
    private static final Logger LOG = LoggerFactory.getLogger(Commits.class);

    /** What {@code apply} did. */
    record Applied(long commit, boolean changed) {}

    private final Journal journal;
    private final Path startupFile;
    private final RouterConfig previous;
    private volatile Commit current;
    private volatile boolean unwritten;
    private RouterConfig running;

    /**
     * The last applied configuration is used, unless the file has changed since it was last loaded.
     *
     * @param resume whether to use the last applied one even then
     */
    Commits(Journal journal, Path startupFile, boolean resume) {
        this.journal = journal;
        this.startupFile = startupFile;
        Optional<Commit> last = journal.lastCommit();
        current = last.filter(commit -> resume).orElseGet(() -> {
            SourceText file = SourceText.read(startupFile);
            return last.filter(commit -> commit.startupDigest().equals(digest(file)))
                    .orElseGet(() ->
                            new Commit(last.map(Commit::number).orElse(0L) + 1, Instant.now(), file, digest(file)));
        });
        unwritten = !last.equals(Optional.of(current));
        running = RouterConfig.read(current.config());
        previous = last.filter(commit -> unwritten)
                .map(commit -> RouterConfig.read(commit.config()))
                .orElse(running);
    }

    /** The configuration that the last control process ran. */
    RouterConfig previous() {
        return previous;
    }

    synchronized RouterConfig running() {
        return running;
    }

    long number() {
        return current.number();
    }

    /** Whether the router is starting from a file that it has never run. */
    boolean isUntried() {
        return unwritten;
    }

    /** The configuration that the router started from has taken effect. */
    synchronized void confirmStart() {
        try {
            if (unwritten) {
                write(current, running);
            }
        } catch (Failure e) {
            // The file is still there for the next start, so a full disk need not keep the router down.
            LOG.warn("{}", e.getMessage());
        }
        unwritten = false;
    }

    /** Makes the text the running configuration, or throws and leaves the old one in effect. */
    synchronized Applied apply(SourceText text, ControlAgent agent) {
        RouterConfig next = RouterConfig.read(text);
        Feed.check(next);
        if (!next.fastPath().equals(running.fastPath())) {
            throw new BadInputException(
                    text.name() + ": the 'fastpath' settings, huge pages for a first or last 'pci' port"
                            + " included, are fixed while the fast path runs; restart the router with this file to change them");
        }
        if (unwritten) {
            throw new Failure("the router has not started yet; try again once 'espalier status' is content");
        }
        String startupDigest = isStartupFile(text) ? digest(text) : current.startupDigest();
        if (next.equals(running) && startupDigest.equals(current.startupDigest())) {
            return new Applied(number(), false);
        }
        try {
            Optional<String> refusal = agent.await(router -> router.prepare(next));
            if (refusal.isPresent()) {
                throw new Failure(text.name() + " is not applied: " + refusal.get());
            }
            write(new Commit(number() + 1, Instant.now(), text, startupDigest), next);
        } finally {
            RouterConfig chosen = running;
            agent.await(router -> router.configure(chosen));
        }
        return new Applied(number(), true);
    }

    private void write(Commit commit, RouterConfig config) {
        journal.commit(commit);
        current = commit;
        running = config;
        journal.record(Events.of(commit, config));
    }

    /** An operator who edits the start-up file and applies it has loaded it. */
    private boolean isStartupFile(SourceText text) {
        try {
            return Files.isRegularFile(startupFile)
                    && SourceText.read(startupFile).text().equals(text.text());
        } catch (BadInputException unreadable) {
            return false;
        }
    }

    private static String digest(SourceText text) {
        return UUID.nameUUIDFromBytes(text.text().getBytes(StandardCharsets.UTF_8))
                .toString();
    }
}
