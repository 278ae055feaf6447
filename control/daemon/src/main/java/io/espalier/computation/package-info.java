/**
 * Computes the paths of this router's tunnels, heals and re-optimizes them, and answers the engine's queries for routes.
 * Start at {@link io.espalier.computation.PathComputation}. The control thread only keeps the books: the TE database is
 * read, and every search is run, on other threads.
 */
package io.espalier.computation;
