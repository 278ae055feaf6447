package io.espalier.commit;

import io.espalier.api.Json;
import io.espalier.computation.Feed;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.guard.KeyFile;
import io.espalier.journal.Commit;
import io.espalier.journal.Journal;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import io.espalier.view.Events;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides which configuration runs, and sees to it that the journal always holds that one. */
public final class Commits {
    private static final Logger LOG = LoggerFactory.getLogger(Commits.class);

    /** The router, as far as commits concern it. Both calls wait until they are done. */
    public interface Target {
        /** Tries all that the configuration could be refused for, and gives the reason if it is. */
        Optional<String> prepare(RouterConfig next);

        void configure(RouterConfig chosen);
    }

    /**
     * How a change is to be made.
     *
     * @param trial the time after which it is undone unless it has been confirmed
     */
    public record Manner(boolean dryRun, @Nullable Duration trial) {
        public static final Manner FOR_GOOD = new Manner(false, null);
    }

    /**
     * What a change did, or would do.
     *
     * @param commit the running one, afterwards
     * @param confirmBy when the running commit will be undone, if it is on trial
     */
    public record Applied(
            long commit,
            boolean changed,
            List<String> difference,
            @Nullable String confirmBy) {}

    private final Journal journal;
    private final Path startupFile;
    private final InstantSource clock;
    private final RouterConfig previous;
    private volatile Commit current;
    private volatile boolean unwritten;
    private RouterConfig running;

    /**
     * The last applied configuration is used, unless the file has changed since it was last loaded.
     *
     * @param resume whether to use the last applied one even then
     */
    public Commits(Journal journal, Path startupFile, boolean resume, InstantSource clock) {
        this.journal = journal;
        this.startupFile = startupFile;
        this.clock = clock;
        Optional<Commit> last = journal.lastCommit();
        current = last.filter(commit -> resume).orElseGet(() -> {
            SourceText file = SourceText.read(startupFile);
            long number = last.map(Commit::number).orElse(0L) + 1;
            return last.filter(commit -> commit.startupDigest().equals(digest(file)))
                    .orElseGet(() -> new Commit(number, clock.instant(), "start", file, digest(file), null));
        });
        unwritten = !last.equals(Optional.of(current));
        running = RouterConfig.read(current.config());
        previous = last.filter(commit -> unwritten)
                .map(commit -> RouterConfig.read(commit.config()))
                .orElse(running);
    }

    /** The configuration that the last control process ran. */
    public RouterConfig previous() {
        return previous;
    }

    public synchronized RouterConfig running() {
        return running;
    }

    public Commit current() {
        return current;
    }

    /** Whether the router is starting from a file that it has never run. */
    public boolean isUntried() {
        return unwritten;
    }

    /** The configuration that the router started from has taken effect. */
    public synchronized void confirmStart() {
        if (unwritten) {
            takeEvenUnwritten(current, running);
            unwritten = false;
        }
    }

    /** A commit that the journal still holds. */
    public Commit numbered(long number) {
        Commit now = current;
        return number == now.number()
                ? now
                : journal.commitNumbered(number)
                        .orElseThrow(() -> new BadInputException(
                                "there is no commit " + number + "; 'espalier history' lists those that are kept"));
    }

    /** Makes the text the running configuration, or throws and leaves the old one in effect. */
    public synchronized Applied apply(SourceText text, Manner manner, Target router) {
        return change("apply", text, manner, router);
    }

    /** Goes back to a commit; by default to the last one whose text differs. */
    public synchronized Applied rollback(@Nullable Long number, Manner manner, Target router) {
        Commit old = number != null
                ? numbered(number)
                : journal.findCommit(each ->
                                !each.config().text().equals(current.config().text()))
                        .orElseThrow(() -> new BadInputException("there is no earlier configuration to go back to"));
        return change("rollback to " + old.number(), old.config(), manner, router);
    }

    /** Changes the running text. */
    public synchronized Applied edit(String cause, UnaryOperator<SourceText> edit, Manner manner, Target router) {
        return change(cause, edit.apply(current.config()), manner, router);
    }

    /** Keeps the commit that is on trial. */
    public synchronized Applied confirm() {
        if (current.trial() == null) {
            throw new Failure("commit " + current.number() + " (" + current.cause() + ") awaits no confirmation");
        }
        write(following("confirm " + current.number(), current.config(), null), running);
        return new Applied(current.number(), true, List.of(), null);
    }

    /** Undoes a trial whose time is up. Nothing may refuse that: a port that will not open is tried again later. */
    public synchronized void endOverdueTrial(Target router) {
        Commit.Trial trial = current.trial();
        if (trial != null && !clock.instant().isBefore(trial.until())) {
            SourceText text = numbered(trial.fallback()).config();
            String cause = "commit " + current.number() + " was not confirmed; back to " + trial.fallback();
            LOG.warn("{}", cause);
            takeEvenUnwritten(following(cause, text, null), RouterConfig.read(text));
            router.configure(running);
        }
    }

    private Applied change(String cause, SourceText text, Manner manner, Target router) {
        RouterConfig next = RouterConfig.read(text);
        Feed.check(next);
        KeyFile.check(next);
        if (!next.fastPath().equals(running.fastPath())) {
            throw new BadInputException(
                    text.name() + ": the 'fastpath' settings, huge pages for a first or last 'pci' port"
                            + " included, are fixed while the fast path runs; restart the router with this file to change them");
        }
        if (unwritten) {
            throw new Failure("the router has not started yet; try again once 'espalier status' is content");
        }
        List<String> difference = Difference.between(current.config().text(), text.text());
        Commit commit = following(cause, text, manner.trial());
        boolean changed = !difference.isEmpty()
                || !next.equals(running)
                || current.trial() != null
                || !commit.startupDigest().equals(current.startupDigest());
        if (changed && !manner.dryRun()) {
            try {
                Optional<String> refusal = router.prepare(next);
                if (refusal.isPresent()) {
                    throw new Failure(text.name() + " is not applied: " + refusal.get());
                }
                write(commit, next);
            } finally {
                router.configure(running);
            }
        }
        Commit.Trial trial = current.trial();
        return new Applied(current.number(), changed, difference, trial == null ? null : Json.time(trial.until()));
    }

    private Commit following(String cause, SourceText text, @Nullable Duration trial) {
        Instant now = clock.instant();
        Commit.Trial open = current.trial();
        long lastConfirmed = open == null ? current.number() : open.fallback();
        return new Commit(
                current.number() + 1,
                now,
                cause,
                text,
                isStartupFile(text) ? digest(text) : current.startupDigest(),
                trial == null ? null : new Commit.Trial(now.plus(trial), lastConfirmed));
    }

    private void write(Commit commit, RouterConfig config) {
        journal.commit(commit);
        take(commit, config);
    }

    /** For a commit that the next start would arrive at by itself, so that a full disk need not stand in its way. */
    private void takeEvenUnwritten(Commit commit, RouterConfig config) {
        try {
            journal.commit(commit);
        } catch (Failure e) {
            LOG.warn("{}", PlainText.of(String.valueOf(e.getMessage())));
        }
        take(commit, config);
    }

    private void take(Commit commit, RouterConfig config) {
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
