package io.espalier.journal;

import io.espalier.config.yaml.SourceText;
import java.time.Instant;

/**
 * A configuration that became the running one.
 *
 * @param number counts up from 1
 * @param startupDigest identifies the text that the {@code --config} file held when it was last loaded
 */
public record Commit(long number, Instant time, SourceText config, String startupDigest) {}
