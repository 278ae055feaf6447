package io.espalier.journal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.espalier.api.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A small JSON file that is replaced whole, for state of which only the latest counts, and whose loss can be borne. */
public final class StateFile {
    private static final Logger LOG = LoggerFactory.getLogger(StateFile.class);

    private final Path file;
    private final Executor writer;
    private final Supplier<Object> content;
    private final AtomicBoolean unwritten = new AtomicBoolean();
    private boolean failing;

    /** The content has a {@code version}, and is asked for on the writer's thread. */
    public StateFile(Path file, Executor writer, Supplier<Object> content) {
        this.file = file;
        this.writer = writer;
        this.content = content;
    }

    /** An empty node if the file is missing, damaged, or of another version. */
    public JsonNode read(int version) {
        try {
            JsonNode saved = Json.parse(Files.readAllBytes(file));
            if (saved.path("version").asInt() == version) {
                return saved;
            }
        } catch (NoSuchFileException e) {
            return MissingNode.getInstance();
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("cannot read {}", file, e);
        }
        LOG.warn("{} is damaged or from another release, and is passed over", file);
        return MissingNode.getInstance();
    }

    /** Many calls in a row may share one write. */
    public void writeSoon() {
        if (!unwritten.getAndSet(true)) {
            writer.execute(this::write);
        }
    }

    /** Returns once the content is on disk, or the failure is in the log. */
    public synchronized void write() {
        unwritten.set(false);
        Path young = file.resolveSibling(file.getFileName() + ".new");
        try {
            Files.write(young, Json.compact(content.get()));
            Segment.force(young);
            Files.move(young, file, StandardCopyOption.ATOMIC_MOVE);
            Segment.force(requireNonNull(file.getParent()));
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                LOG.warn("cannot write {}; is the disk full? ({})", file, e.getMessage());
            }
            failing = true;
        }
    }
}
