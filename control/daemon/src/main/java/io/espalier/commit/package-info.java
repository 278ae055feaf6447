/**
 * Decides which configuration runs: commits, trials that undo themselves, history, and edits of one leaf. It uses the
 * configuration and the journal, and reaches the router through {@link io.espalier.commit.Commits.Target}.
 */
package io.espalier.commit;
