package io.espalier.journal;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One router's journal. Any thread may use it; only {@link #record} and {@link #remember} are quick enough for the signalling thread. */
public final class Journal implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final int MAX_WAITING_EVENTS = 100_000;
    private static final long PAUSE_NS = Duration.ofSeconds(1).toNanos();

    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> {
        Thread writer = new Thread(work, "journal");
        writer.setDaemon(true);
        return writer;
    });
    private final Semaphore room = new Semaphore(MAX_WAITING_EVENTS);
    private final AtomicLong lostEvents = new AtomicLong();
    private final Path directory;
    private final CommitLog commits;
    private final EventLog events;
    private final MessageLog messages;
    private final NoteLog notes;
    /** The changes to notes that the journal's thread has yet to take. Locked on itself. */
    private final Map<String, Optional<Octets>> unwrittenNotes = new HashMap<>();

    private volatile @Nullable String problem;
    private long nextTryNs;

    /** Opens or creates the journal. No other process may have it open. */
    public Journal(Path directory) {
        this.directory = directory;
        commits = await("open", () -> {
            Files.setPosixFilePermissions(
                    Files.createDirectories(directory), PosixFilePermissions.fromString("rwx------"));
            return new CommitLog(directory.resolve("commits"));
        });
        events = await("open", () -> new EventLog(directory.resolve("events"), EventLog.BUDGET_BYTES));
        messages = await("open", () -> new MessageLog(directory.resolve("messages")));
        notes = await("open", () -> new NoteLog(directory.resolve("notes")));
    }

    public Optional<Commit> lastCommit() {
        return findCommit(commit -> true);
    }

    public Optional<Commit> commitNumbered(long number) {
        return findCommit(commit -> commit.number() <= number).filter(commit -> commit.number() == number);
    }

    /** The newest commit that the test accepts. */
    public Optional<Commit> findCommit(Predicate<Commit> wanted) {
        return await("read", () -> commits.newestFirst().filter(wanted).findFirst());
    }

    /** What the summary makes of each of the newest commits, oldest first. */
    public <T> List<T> lastCommits(int count, Function<Commit, T> summary) {
        List<T> found = new ArrayList<>(await(
                "read", () -> commits.newestFirst().limit(count).map(summary).toList()));
        Collections.reverse(found);
        return found;
    }

    /** Returns once the commit is on disk. */
    public void commit(Commit commit) {
        await("write", () -> {
            commits.append(commit);
            return commit;
        });
    }

    /** Writes the event soon. If the disk cannot keep up, it is counted as lost. */
    public void record(Event event) {
        writeSoon(() -> events.append(event));
    }

    /** Writes the packet soon. If the disk cannot keep up, it is counted as a lost event. */
    public void record(Message message) {
        writeSoon(() -> messages.append(message));
    }

    /** The newest of the events that follow the one of this number, oldest first. */
    public List<JsonNode> eventsAfter(long number, int most) {
        return await("read", () -> events.after(number, most));
    }

    /** The newest packets, oldest first. */
    public List<Message> lastMessages(int count) {
        return await("read", () -> messages.last(count));
    }

    /** The newest events, oldest first. */
    public List<JsonNode> lastEvents(int count) {
        return await("read", () -> events.last(count));
    }

    /** What {@link #remember} has been given, by this process and those before it. */
    public Map<String, Octets> notes() {
        return await("read", notes::all);
    }

    /**
     * Writes a note for the next control process soon. It outlives a kill, but not always a power cut.
     *
     * @param note null forgets the key
     */
    public void remember(String key, @Nullable Octets note) {
        synchronized (unwrittenNotes) {
            if (unwrittenNotes.isEmpty()) {
                thread.execute(this::writeNotes);
            }
            unwrittenNotes.put(key, Optional.ofNullable(note));
        }
    }

    /** A sentence, while the disk takes no more. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    public long lostEvents() {
        return lostEvents.get();
    }

    /** Writes the events that are waiting, and closes the files. */
    @Override
    public void close() {
        await("close", () -> {
            events.close();
            messages.close();
            notes.close();
            commits.close();
            return directory;
        });
        thread.shutdown();
    }

    private void writeSoon(Write write) {
        if (!room.tryAcquire()) {
            lostEvents.incrementAndGet();
            return;
        }
        thread.execute(() -> {
            room.release();
            if (!attempt(write)) {
                lostEvents.incrementAndGet();
            } else if (notes.isBehind()) {
                writeNotes();
            }
        });
    }

    private void writeNotes() {
        Map<String, Optional<Octets>> changes;
        synchronized (unwrittenNotes) {
            changes = new HashMap<>(unwrittenNotes);
            unwrittenNotes.clear();
        }
        List<LogRecord> records = notes.take(changes);
        if ((!records.isEmpty() || notes.isBehind()) && !attempt(() -> notes.write(records))) {
            notes.missed();
        }
    }

    private interface Write {
        void make() throws IOException;
    }

    /** Makes a write that the router can do without. After a failure the disk is left alone for a moment. */
    private boolean attempt(Write write) {
        if (problem != null && System.nanoTime() - nextTryNs < 0) {
            return false;
        }
        try {
            write.make();
            problem = null;
            return true;
        } catch (IOException | RuntimeException | InternalError e) {
            // On a file system that copies on write, even a mapped file with its space taken can fault.
            String sentence = "cannot write the journal in " + directory + " (" + e.getMessage()
                    + "); events are being lost, and 'apply' may be refused";
            if (problem == null) {
                LOG.error("{}", sentence);
            }
            problem = sentence;
            nextTryNs = System.nanoTime() + PAUSE_NS;
            return false;
        }
    }

    private <T> T await(String verb, Callable<T> work) {
        try {
            return thread.submit(work).get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Failure failure
                    ? failure
                    : new Failure(
                            "cannot " + verb + " the journal in " + directory + " ("
                                    + Objects.requireNonNullElse(e.getCause(), e)
                                            .getMessage() + "); check the disk's free space and permissions",
                            e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("interrupted while waiting for the journal", e);
        }
    }
}
