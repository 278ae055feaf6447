/**
 * Computes a constrained tree on a TE database, and says what blocks each leaf that it leaves out. Start at
 * {@link io.espalier.te.tree.TreeRequest}. It does no I/O and knows no RSVP.
 */
package io.espalier.te.tree;
