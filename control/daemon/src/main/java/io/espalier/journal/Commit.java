package io.espalier.journal;

import io.espalier.config.yaml.SourceText;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that became the running one.
 *
 * @param number counts up from 1
 * @param cause what made it, in a few words
 * @param startupDigest identifies the text that the {@code --config} file held when it was last loaded
 */
public record Commit(
        long number,
        Instant time,
        String cause,
        SourceText config,
        String startupDigest,
        @Nullable Trial trial) {
    /** Unless another commit follows in time, the router goes back to the commit of that number. */
    public record Trial(Instant until, long fallback) {}
}
